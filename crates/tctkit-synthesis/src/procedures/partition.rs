//! A partition of `0..n` that can be refined in time proportional to the elements touched.

/// Each block is a range of `elements`, with the touched elements at its front.
pub(crate) struct Partition {
    elements: Vec<u32>,
    position: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched_blocks: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    touched_end: u32,
    end: u32,
}

impl Partition {
    /// The partition of `0..count` by equal `key`.
    pub fn by_key<K: Ord>(count: usize, key: impl Fn(u32) -> K) -> Partition {
        let mut elements: Vec<u32> = (0..count as u32).collect();
        elements.sort_by_key(|&element| key(element));
        let (mut position, mut block_of, mut blocks) = (vec![0; count], vec![0; count], Vec::new());
        let mut start = 0;
        for run in elements.chunk_by(|&a, &b| key(a) == key(b)) {
            for (at, &element) in (start..).zip(run) {
                position[element as usize] = at;
                block_of[element as usize] = blocks.len() as u32;
            }
            blocks.push(Block { start, touched_end: start, end: start + run.len() as u32 });
            start += run.len() as u32;
        }
        Partition { elements, position, block_of, blocks, touched_blocks: Vec::new() }
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn block_of(&self, element: u32) -> usize {
        self.block_of[element as usize] as usize
    }

    pub fn members(&self, block: usize) -> &[u32] {
        &self.elements[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    /// Sets `element` aside for the next split. Each element may be touched once between splits.
    pub fn touch(&mut self, element: u32) {
        let number = self.block_of[element as usize];
        let block = &mut self.blocks[number as usize];
        if block.touched_end == block.start {
            self.touched_blocks.push(number);
        }
        let (from, to) = (self.position[element as usize], block.touched_end);
        block.touched_end += 1;
        self.elements.swap(from as usize, to as usize);
        self.position[self.elements[from as usize] as usize] = from;
        self.position[element as usize] = to;
    }

    /// Separates the touched elements from the others. The smaller part becomes a new last block.
    pub fn split(&mut self) {
        self.split_with(|_, _| {});
    }

    /// [`Partition::split`], telling `parted` of the larger and the smaller part of each block.
    pub fn split_with(&mut self, mut parted: impl FnMut(usize, usize)) {
        while let Some(number) = self.touched_blocks.pop() {
            let Block { start, touched_end: middle, end } = self.blocks[number as usize];
            let range = |start, end| Block { start, touched_end: start, end };
            let (front, back) = (range(start, middle), range(middle, end));
            let (small, large) =
                if middle - start <= end - middle { (front, back) } else { (back, front) };
            self.blocks[number as usize] = large;
            if small.start < small.end {
                for &element in &self.elements[small.start as usize..small.end as usize] {
                    self.block_of[element as usize] = self.blocks.len() as u32;
                }
                parted(number as usize, self.blocks.len());
                self.blocks.push(small);
            }
        }
    }
}
