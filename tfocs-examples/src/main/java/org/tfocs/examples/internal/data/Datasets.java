package org.tfocs.examples.internal.data;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import java.util.zip.ZipException;
import org.tfocs.examples.internal.data.Selection.Purpose;

/** Reads a data set from a file, whose format is told by its content and not by its name. */
public final class Datasets {
  private final ReadOptions options;
  private final ReadListener listener;
  private final Limits limits;

  /** Makes a reader that may use the memory that this JVM has. */
  public Datasets(ReadOptions options, ReadListener listener) {
    this(options, listener, Limits.ofThisMachine());
  }

  Datasets(ReadOptions options, ReadListener listener, Limits limits) {
    this.options = options;
    this.listener = listener;
    this.limits = limits;
  }

  /**
   * Reads a file, or standard input if its name is "-".
   *
   * @throws InputException if the file is missing, malformed, ambiguous or too large
   */
  public Dataset read(Path file) {
    return read(file.toString(), () -> open(file), file.toFile().length());
  }

  /** Reads the embedded diabetes data of Efron, Hastie, Johnstone and Tibshirani. */
  public Dataset diabetes() {
    String name = "diabetes.csv";
    return read(
        name, () -> Objects.requireNonNull(Datasets.class.getResourceAsStream("/data/" + name)), 0);
  }

  /** A way to open a file. */
  @FunctionalInterface
  interface Opener {
    InputStream open() throws IOException;
  }

  Dataset read(String name, Opener opener, long size) {
    Path second = options.responseFile;
    if (second == null) {
      return load(
          name,
          opener,
          size,
          source -> new TableBuilder(source, options, limits, Purpose.BOTH),
          TableBuilder::dataset);
    }
    TableBuilder.Response response =
        load(
            second.toString(),
            () -> open(second),
            0,
            source -> new TableBuilder(source, options.forResponseFile(), limits, Purpose.RESPONSE),
            TableBuilder::response);
    return load(
        name,
        opener,
        size,
        source -> new TableBuilder(source, options, limits, response),
        TableBuilder::dataset);
  }

  private static InputStream open(Path file) throws IOException {
    return file.toString().equals("-") ? System.in : Files.newInputStream(file);
  }

  private <T> T load(
      String name,
      Opener opener,
      long size,
      Function<Source, TableBuilder> start,
      Function<TableBuilder, T> finish) {
    try (InputStream bytes = opener.open();
        TableBuilder table = start.apply(new Source(name, bytes, size, listener))) {
      parse(table);
      return finish.apply(table);
    } catch (EOFException e) {
      throw new InputException(name + ": is cut short");
    } catch (ZipException e) {
      throw new InputException(name + ": its gzip data is damaged (" + e.getMessage() + ")");
    } catch (IOException e) {
      throw InputException.of(name, "read", e);
    }
  }

  private static void parse(TableBuilder table) throws IOException {
    Source source = table.source();
    if (source.startsWith(NpyFormat.MAGIC)) {
      NpyFormat.read(table);
      return;
    }
    if (source.startsWith("PK\003\004")) {
      throw source.error("is a zip archive, such as .xlsx or .npz; save the table as CSV or .npy");
    }
    Text text = new Text(source, table.options().encoding);
    if (MatrixMarketFormat.recognises(text)) {
      MatrixMarketFormat.read(text, table);
    } else if (table.options().separator == null && LibsvmFormat.recognises(text)) {
      LibsvmFormat.read(text, table);
    } else {
      CsvFormat.read(text, table);
    }
  }
}
