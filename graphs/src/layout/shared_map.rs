//! A map whose copies share the parts that neither has changed.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

const SHARD_BITS: u32 = 8;

/// Cloning is constant time, and the first write after it copies one shard.
#[derive(Clone, Debug)]
pub(super) struct SharedMap<K, V> {
    shards: Arc<Vec<Arc<FxHashMap<K, V>>>>,
}

impl<K, V> Default for SharedMap<K, V> {
    fn default() -> Self {
        Self { shards: Arc::new(std::iter::repeat_n(Arc::default(), 1 << SHARD_BITS).collect()) }
    }
}

impl<K: Hash + Eq + Clone, V: Clone> SharedMap<K, V> {
    /// The hash is mixed again so that the keys of a shard do not collide within it.
    fn place(key: &K) -> usize {
        (FxBuildHasher.hash_one(key).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SHARD_BITS)) as usize
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.shards[Self::place(key)].get(key)
    }

    /// The part of the map that holds `key`, or would.
    pub fn shard_mut(&mut self, key: &K) -> &mut FxHashMap<K, V> {
        Arc::make_mut(&mut Arc::make_mut(&mut self.shards)[Self::place(key)])
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.shards.iter().flat_map(|shard| shard.values())
    }
}
