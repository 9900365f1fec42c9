//! One small text of each of several formats.

pub const GEN: &str = "% a machine\n<Generator>\n\"machine\"\n<Alphabet> finish \"start\" +C+ </Alphabet>\n\
    <States> busy idle <Consecutive> 5 6 </Consecutive> </States>\n\
    <TransRel>\nidle start busy % go\n1 finish 2\n5 start 6\n</TransRel>\n\
    <InitStates> idle </InitStates>\n<MarkedStates> idle 6 </MarkedStates>\n</Generator>\n";
pub const FSM: &str = "2\n\nempty\t1\t1\nfinish\tfull\tuc\to\n\nfull\t0\t1\ntake\tempty\tc\to\n";
pub const XML: &str = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<Automata>\n\
    <Automaton name=\"robot\" type=\"Plant\">\n<Events><Event id=\"a\" label=\"take\"/><Event id=\"b\" label=\"d&amp;é\" controllable=\"false\"/></Events>\n\
    <States><State id=\"7\" name=\"y\"/><State id=\"0\" name=\"x\" initial=\"true\" accepting=\"true\"/></States>\n\
    <Transitions><Transition source=\"0\" dest=\"7\" event=\"a\"/><Transition source=\"7\" dest=\"0\" event=\"b\"/></Transitions>\n\
    </Automaton>\n</Automata>\n";

pub const LOG: &str = "\
My notes on the machine, with an accent: é
R = the supervisor (see below)
G = machine (from the paper)
G = Create(G,[mark 0],[tran [0,1,1],[1,0,2],[1,3,1],[1,7,0],[2,5,1],[2,9,
    3]])  (4,6)
K = Create(K,[mark
    0],[Tran [0,0,0][0,1,0][0,3,0][0,5,0][0,9,0]])  (
    1,5)
k = Edit(K,[trans +[0,7,0],-[0,9,0]],rch)  (1,5)

R = Supcon(G,K)  (3,5)
    Computing time = 00:00:00
R = Condat(G,R)  Controllable.
K1 = Condat(G,K1)  Uncontrollable
R1 = Supcon(G,K1)  (1,0)
T = Sync(G,R)  (4,6)  Blocked_events = None
T = Meet(G,R)  (3,5)
true = Isomorph(T,R;identity)
false = Nonconflict(G,G)
ALL = Allevents(G.DES)  (1,6)
P = Project(R,Null[0,3,5])  (2,2)
P = Project(R,Image[1,7])  (2,2)
P = Relabel(P,[[1,11],[7,17]])  (2,2)
P = Selfloop(P,[2,4])  (2,6)
P = Complement(P,[])  (3,12)
P = Minstate(P)  (3,12)
P = Trim(G)  (3,5)
P = Mutex(G,ALL,[[3,0]])  (3,5)
";
