package org.epifront.internal.io.text;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/** A kind of file, known by its content and never by its name. */
public record FileFormat<T>(Predicate<InputFile> recognises, InputFile.Parser<T> parser) {

  /**
   * Text has no signature, so it takes what the formats before it leave, and says what is amiss.
   */
  public static <T> FileFormat<T> otherwise(InputFile.Parser<T> parser) {
    return new FileFormat<>(file -> true, parser);
  }

  /** Reads a file in the first of some formats that recognises it. */
  public static <T> T read(InputFile file, List<FileFormat<T>> formats) throws IOException {
    var first = formats.stream().filter(format -> format.recognises().test(file)).findFirst();
    return first.orElseThrow().parser().parse(file);
  }
}
