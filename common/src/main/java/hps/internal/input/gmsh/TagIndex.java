package hps.internal.input.gmsh;

/** A hash table from tags to indices, unboxed because a mesh has millions. */
final class TagIndex {
  static final int ABSENT = -1;

  private long[] tags = new long[16];

  /** One more than each index, so that 0 marks a free slot. */
  private int[] entries = new int[16];

  private int size;

  int get(long tag) {
    return entries[slot(tag)] - 1;
  }

  /** Keeps the first index that a tag is given, and returns any earlier one. */
  int putIfAbsent(long tag, int index) {
    int slot = slot(tag);
    int earlier = entries[slot] - 1;
    if (earlier == ABSENT) {
      tags[slot] = tag;
      entries[slot] = index + 1;
      if (++size > entries.length / 2) {
        grow();
      }
    }
    return earlier;
  }

  /** The finalizer of SplitMix64, which spreads tags of any pattern evenly. */
  static long hash(long tag) {
    long bits = (tag ^ (tag >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }

  private int slot(long tag) {
    int mask = entries.length - 1;
    int slot = (int) hash(tag) & mask;
    while (entries[slot] != 0 && tags[slot] != tag) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldTags = tags;
    int[] oldEntries = entries;
    tags = new long[2 * oldTags.length];
    entries = new int[tags.length];
    for (int k = 0; k < oldTags.length; k++) {
      if (oldEntries[k] != 0) {
        int slot = slot(oldTags[k]);
        tags[slot] = oldTags[k];
        entries[slot] = oldEntries[k];
      }
    }
  }
}
