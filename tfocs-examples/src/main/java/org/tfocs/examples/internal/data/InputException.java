package org.tfocs.examples.internal.data;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Something that the user has to mend, told in one line with its place and its remedy. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_QUOTE = 40;

  /** Makes the exception. It has no stack trace, since one may be made for every dropped row. */
  public InputException(String message) {
    super(message, null, false, false);
  }

  /** Says why a file could not be "read" or "written". */
  static InputException of(String file, String verb, IOException failure) {
    String reason = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
    if (failure instanceof NoSuchFileException) {
      reason = "no such file";
    } else if (failure instanceof AccessDeniedException) {
      reason = "permission denied";
    }
    return new InputException(file + ": cannot be " + verb + ": " + reason);
  }

  /** Returns text from a file on one line, with nothing that a terminal would act on. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
  }

  /** Returns the start of some text from a file, in quotes. */
  static String quote(String text) {
    String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + printable(start) + '"';
  }
}
