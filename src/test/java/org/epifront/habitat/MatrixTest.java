package org.epifront.habitat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epifront.data.Data;
import org.epifront.data.ReadOptions;
import org.epifront.internal.space.mesh.Network;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One matrix, as each tool writes it. A bar ends a row. */
class MatrixTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      value = {
        "o,C,A,B|A,3,0,2|B,7,5,0|C,0,11,13 > A;B;C",
        "A,B,C|1.5,2,3|5,2.5,7|11,13,0.5 > A;B;C",
        "0-4,5-9,10+|0,2,3|5,0,7|11,13,0 > 0-4;5-9;10+",
        "A,B,C,Total|0,2,3,5|5,0,7,12|11,13,0,24 > A;B;C",
        ",A,B,C|0,0,2,3|1,5,0,7|2,11,13,0 > A;B;C",
        "\"\",\"V1\",\"V2\",\"V3\"|\"1\",0,2,3|\"2\",5,0,7|\"3\",11,13,0 > V1;V2;V3",
        "\"V1\" \"V2\" \"V3\"|\"1\" 0 2 3|\"2\" 5 0 7|\"3\" 11 13 0 > V1;V2;V3",
        ",0,5,10|1,0,2,3|2,5,0,7|3,11,13,0 > 0;5;10",
        ",3,1,2|1,3,0,2|2,7,5,0|3,0,11,13 > 1;2;3",
        ",X3,X1,X2|1,3,0,2|2,7,5,0|3,0,11,13 > 1;2;3",
        ",X0.4,New.York,C|0-4,0,2,3|New York,5,0,7|C,11,13,0 > 0-4;New York;C",
        ",1.1,1.10,1.2|1.1,0,2,3|1.10,5,0,7|1.2,11,13,0 > 1.1;1.10;1.2",
        "o,A,B,C,All|A,0,2,3,5|B,5,0,7,12|C,11,13,0,24|All,16,15,10,41 > A;B;C",
        "o,Total,A,B,C|Total,41,16,15,10|A,5,0,2,3|B,12,5,0,7|C,24,11,13,0 > A;B;C",
        "o,A,B,C|A,0,2,3|B,5,0,7|C,11,13,0|Sum,16,15,10 > A;B;C",
        "o,A,B,All|A,0,2,3|B,5,0,7|All,11,13,0 > A;B;All"
      })
  void everyWeightFindsItsPlaces(String text, String places) throws IOException {
    Path path = file(text);
    // With its last row given, the reader leaves the margins to the network.
    for (var options :
        new ReadOptions[] {ReadOptions.defaults(), ReadOptions.defaults().lastRow(9)}) {
      Network network = Networks.fromMatrix(Data.table(path, options));
      double[][] weights = new double[3][3];
      for (int k = 0; k < network.weights().length; k++) {
        weights[network.from()[k]][network.to()[k]] = network.weights()[k];
      }
      assertThat(String.join(";", network.places())).isEqualTo(places);
      assertThat(weights).isDeepEqualTo(new double[][] {{0, 2, 3}, {5, 0, 7}, {11, 13, 0}});
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to,n|1,2,5|2,3,5|3,1,5",
        "o,1,2|1,0,2|2,5,0|3,11,13",
        ",1,2,4|1,0,2,3|2,5,0,7|3,11,13,0",
        "o,4,5,6|1,0,2,3|2,5,0,7|3,11,13,0",
        ",A,B,C|3,0,2,3|1,5,0,7|2,11,13,0"
      })
  void refusesWhatIsOnlySquare(String text) throws IOException {
    var table = Data.table(file(text), ReadOptions.defaults().headerRow(1));
    assertThatThrownBy(() -> Networks.fromMatrix(table))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageFindingMatch("A matrix of 3 rows|There is no place");
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("matrix.csv"), text.replace('|', '\n') + "\n");
  }
}
