package org.epifront.internal.io.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

/** A kind of file, known by its content and never by its name. */
public record FileFormat<T>(Predicate<InputFile> recognises, Parser<T> parser) {
  /** Makes a value of a file. An {@link IllegalArgumentException} says what is wrong with it. */
  public interface Parser<T> {
    T parse(InputFile file) throws IOException;
  }

  /**
   * Text has no signature, so it takes what the formats before it leave, and says what is amiss.
   */
  public static <T> FileFormat<T> otherwise(Parser<T> parser) {
    return new FileFormat<>(file -> true, parser);
  }

  /** Reads a file in the first of some formats that recognises it. */
  public static <T> T read(Path path, ReadHints hints, List<FileFormat<T>> formats) {
    return InputFile.read(
        path,
        bytes -> {
          InputFile file = new InputFile(path, bytes, hints);
          var format = formats.stream().filter(each -> each.recognises().test(file)).findFirst();
          return format.orElseThrow().parser().parse(file);
        });
  }
}
