//! Groups the characters that no pattern tells apart. The automaton reads these classes, so that
//! `\w` is one edge and not the hundreds of states that its UTF-8 would need.

use crate::base::{BitSet, IdVec, id};

id!(SetId);
id!(ClassId);

pub type Classes = BitSet<ClassId>;

/// Sorted ranges of code points, with both ends included.
pub type CharSet = Vec<(u32, u32)>;

/// Classes are numbered by their first character, so those of ASCII fit a byte.
#[derive(Default)]
pub struct Alphabet {
    pub len: usize,
    /// The first code point and the class of each run. Each ASCII character is a run.
    pub runs: Vec<(u32, usize)>,
    /// The classes that make up each set.
    pub(super) members: IdVec<SetId, Vec<usize>>,
}

impl Alphabet {
    pub(super) fn new(sets: &[CharSet]) -> Self {
        let mut starts: Vec<u32> = (0..=0x80).collect();
        for &(first, last) in sets.iter().flatten() {
            starts.extend([first, last + 1]);
        }
        // Surrogates are no characters, so they must not make a class of their own.
        for start in &mut starts {
            if (0xd800..0xe000).contains(start) {
                *start = 0xe000;
            }
        }
        starts.retain(|&start| start <= char::MAX as u32);
        starts.sort_unstable();
        starts.dedup();

        let run_at = |point: u32| starts.partition_point(|&start| start < point);
        let runs_of = |set: &CharSet| -> Vec<usize> {
            set.iter().flat_map(|&(first, last)| run_at(first)..run_at(last + 1)).collect()
        };
        let covered: Vec<_> = sets.iter().map(runs_of).collect();

        // Each set splits the groups so far in two.
        let mut groups = vec![0; starts.len()];
        let mut splits = vec![(usize::MAX, 0)];
        for (set, runs) in covered.iter().enumerate() {
            for &run in runs {
                if splits[groups[run]].0 != set {
                    splits[groups[run]] = (set, splits.len());
                    splits.push((usize::MAX, 0));
                }
                groups[run] = splits[groups[run]].1;
            }
        }

        let (mut classes, mut len) = (vec![None; splits.len()], 0);
        for group in &mut groups {
            *group = *classes[*group].get_or_insert(len);
            len = len.max(*group + 1);
        }
        let members = covered.into_iter().map(|mut members| {
            for run in members.iter_mut() {
                *run = groups[*run];
            }
            members.sort_unstable();
            members.dedup();
            members
        });
        let members = members.collect();
        let mut runs: Vec<_> = starts.iter().copied().zip(groups).collect();
        runs.dedup_by(|run, before| before.0 >= 0x80 && run.1 == before.1);
        Self { len, runs, members }
    }

    pub fn class(&self, c: char) -> usize {
        self.runs[self.runs.partition_point(|run| run.0 <= c as u32) - 1].1
    }

    /// The classes that have characters beyond ASCII, in order.
    pub fn beyond_ascii(&self) -> Vec<usize> {
        let mut classes: Vec<_> = self.runs.iter().skip(0x80).map(|run| run.1).collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// A character of the class, a visible one if it can be.
    pub(super) fn example(&self, class: usize) -> char {
        let starts = self.runs.iter().filter(|run| run.1 == class);
        let examples = starts.filter_map(|run| char::from_u32(run.0));
        examples.min_by_key(|c| (!c.is_ascii_alphanumeric(), c.is_control())).unwrap_or_default()
    }
}
