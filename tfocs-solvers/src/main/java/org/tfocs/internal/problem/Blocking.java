package org.tfocs.internal.problem;

/** A division of the entries of x into blocks. */
public interface Blocking {
  /** Returns the number of blocks. */
  int blocks();

  /** Returns the number of entries in a block. */
  int size(int block);

  /** Returns the flat index of a block's k-th entry. */
  int entry(int block, int k);

  /** Returns whether block i is entry i. */
  default boolean isEntrywise() {
    return false;
  }

  /** Consecutive blocks of one width, such as the rows of a matrix. */
  record Runs(int blocks, int width) implements Blocking {
    @Override
    public int size(int block) {
      return width;
    }

    @Override
    public int entry(int block, int k) {
      return block * width + k;
    }

    @Override
    public boolean isEntrywise() {
      return width == 1;
    }
  }
}
