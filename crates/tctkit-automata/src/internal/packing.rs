//! Tuples of small numbers packed into machine words.

/// The bits needed to tell `count` values apart.
pub fn bits_for(count: usize) -> u32 {
    count.max(1).next_power_of_two().trailing_zeros()
}

/// Where each component of a tuple lies in its key. No field straddles two words.
#[derive(Clone, Debug)]
pub struct Packing {
    fields: Vec<Field>,
    bits: usize,
}

#[derive(Clone, Copy, Debug)]
struct Field {
    word: usize,
    shift: u32,
    mask: u64,
}

impl Packing {
    /// A packing for components with these numbers of values.
    pub fn new(sizes: impl IntoIterator<Item = usize>) -> Packing {
        let mut bits = 0usize;
        let place = |size| {
            let width = bits_for(size) as usize;
            if width == 0 {
                return Field { word: 0, shift: 0, mask: 0 };
            }
            if bits % 64 + width > 64 {
                bits = bits.next_multiple_of(64);
            }
            let field = Field { word: bits / 64, shift: bits as u32 % 64, mask: (1 << width) - 1 };
            bits += width;
            field
        };
        let fields = sizes.into_iter().map(place).collect();
        Packing { fields, bits }
    }

    /// The bits that a key uses.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The words in a key.
    pub fn words(&self) -> usize {
        self.bits.div_ceil(64).max(1)
    }

    /// Reads one component.
    #[inline]
    pub fn get(&self, key: &[u64], component: usize) -> u32 {
        let Field { word, shift, mask } = self.fields[component];
        (key[word] >> shift & mask) as u32
    }

    /// Writes one component.
    #[inline]
    pub fn set(&self, key: &mut [u64], component: usize, value: u32) {
        let Field { word, shift, mask } = self.fields[component];
        key[word] = key[word] & !(mask << shift) | u64::from(value) << shift;
    }
}
