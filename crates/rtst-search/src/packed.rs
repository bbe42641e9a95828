//! Long lists of a few different values, in the little room that a waiting node can afford.

/// A list in which each byte holds several values, as digits to the base of their alphabet's size.
#[derive(Clone, Debug)]
pub(crate) struct Packed<T: 'static> {
    bytes: Box<[u8]>,
    alphabet: &'static [T],
    len: usize,
}

impl<T: Copy + PartialEq> Packed<T> {
    /// `values`, all of which are in `alphabet`.
    pub(crate) fn new(values: &[T], alphabet: &'static [T]) -> Self {
        let digit = |value: &T| alphabet.iter().take_while(|letter| *letter != value).count();
        let byte = |chunk: &[T]| chunk.iter().rfold(0, |sum, v| sum * alphabet.len() + digit(v));
        let chunks = values.chunks(digits(alphabet));
        Self { bytes: chunks.map(|chunk| byte(chunk) as u8).collect(), alphabet, len: values.len() }
    }

    pub(crate) fn unpack(&self) -> Vec<T> {
        let (base, mut values) = (self.alphabet.len(), Vec::with_capacity(self.len + 8));
        for mut rest in self.bytes.iter().map(|&byte| usize::from(byte)) {
            for _ in 0..digits(self.alphabet) {
                values.push(self.alphabet[rest % base]);
                rest /= base;
            }
        }
        values.truncate(self.len);
        values
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes.len()
    }
}

fn digits<T>(alphabet: &[T]) -> usize {
    256_usize.ilog(alphabet.len()) as usize
}

#[test]
fn a_list_of_any_length_comes_back_as_it_was() {
    for len in 0..20 {
        let values = Vec::from_iter((0..len).map(|at| ['f', 'a', 'f', 'f', 'c', 'e', 'b'][at % 7]));
        let packed = Packed::new(&values, &['a', 'b', 'c', 'd', 'e', 'f']);
        assert_eq!((packed.unpack(), packed.bytes()), (values, len.div_ceil(3)));
    }
}
