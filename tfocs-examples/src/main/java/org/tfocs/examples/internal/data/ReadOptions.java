package org.tfocs.examples.internal.data;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to read a file. The readers' errors name them. */
public final class ReadOptions {
  /** The sign between a number's whole part and its fraction. */
  enum DecimalMark {
    POINT,
    COMMA
  }

  @Option(
      names = "--response",
      paramLabel = "NAME",
      description = "The column to explain, by name or by number from 1 (default: the last).")
  @Nullable String response;

  @Option(
      names = "--response-file",
      paramLabel = "FILE",
      description = "Take the response from a second file.")
  @Nullable Path responseFile;

  @Option(
      names = "--ignore",
      paramLabel = "NAME",
      description = "Leave out a column. Repeat the flag, or put commas between names.")
  List<String> ignored = new ArrayList<>();

  @Option(
      names = "--drop-bad-rows",
      description = "Leave out rows with a missing or unreadable cell, or too few or many cells.")
  boolean dropBadRows;

  @Option(
      names = "--positive",
      paramLabel = "LABEL",
      description =
          "Which of the response's two classes counts as 1 (default: the larger number, or the later word in A-Z).")
  @Nullable String positive;

  @Option(names = "--header", paramLabel = "LINE", description = "The line with the column names.")
  @Nullable Integer headerLine;

  @Option(names = "--no-header", description = "The table has no column names.")
  boolean noHeader;

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description = "The character between cells, or tab or space (default: detected).")
  @Nullable String separator;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark; the other one may then group thousands (default: detected).")
  @Nullable DecimalMark decimal;

  @Option(
      names = "--encoding",
      paramLabel = "CHARSET",
      description = "The text's encoding, such as windows-1251 (default: detected).")
  @Nullable Charset encoding;

  /** Returns the response's own file, if it has one. */
  public @Nullable Path responseFile() {
    return responseFile;
  }

  /** Returns the options for the response's own file, whose layout is always detected. */
  ReadOptions forResponseFile() {
    ReadOptions options = new ReadOptions();
    options.response = response;
    options.dropBadRows = dropBadRows;
    options.positive = positive;
    options.decimal = decimal;
    options.encoding = encoding;
    return options;
  }
}
