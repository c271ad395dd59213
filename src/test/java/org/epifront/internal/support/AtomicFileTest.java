package org.epifront.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @TempDir Path folder;

  @Test
  void makesFoldersAndReplacesWhatWasThere() throws IOException {
    Path path = folder.resolve("new folder/a.txt");
    AtomicFile.write(path, out -> out.write('a'));
    AtomicFile.write(
        path,
        out -> {
          out.write('b');
          out.close();
        });
    assertThat(path).hasContent("b");
    assertThat(path.getParent().toFile().list()).containsExactly("a.txt");
  }

  @Test
  void aFailureKeepsTheOldFileAndLeavesNoDraft() throws IOException {
    Path path = Files.writeString(folder.resolve("a.txt"), "old");
    assertThatThrownBy(
            () ->
                AtomicFile.write(
                    path,
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("disk full");
                    }))
        .hasMessageContainingAll("a.txt", "disk full");
    assertThat(path).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("a.txt");
  }

  @Test
  void namesWhatIsInTheWay() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "");
    assertThatThrownBy(() -> AtomicFile.write(folder, out -> {}))
        .hasMessageContaining("it is a folder");
    assertThatThrownBy(() -> AtomicFile.write(file.resolve("a"), out -> {}))
        .hasMessageContaining("file is not a folder");
  }
}
