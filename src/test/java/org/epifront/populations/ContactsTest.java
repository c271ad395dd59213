package org.epifront.populations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epifront.Fixtures.csv;
import static org.epifront.Fixtures.refuses;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epifront.Scenario;
import org.epifront.data.Data;
import org.epifront.data.ReadOptions;
import org.epifront.habitat.Habitat;
import org.epifront.model.Contacts;
import org.epifront.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContactsTest {
  private static final Model AGES = Model.of("I").by("age", "0-4", "5-64", "65+");
  private static final List<Double> EXPECTED =
      List.of(1.5 + 20 + 300, 4 + 55.0 + 600, 7 + 80 + 950.0);

  /** Applies a matrix to 1, 10 and 100, which shows every entry's place. */
  private static List<Double> applied(Contacts contacts) {
    return Scenario.of(AGES.mixing("met", "I", contacts), Habitat.point())
        .start("I[0-4]", 1)
        .start("I[5-64]", 10)
        .start("I[65+]", 100)
        .simulate(1)
        .at(0)
        .table("met")
        .doubleColumn("met")
        .asList();
  }

  private static Contacts read(String text) {
    return Contacts.of("age", csv(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "age,0-4,5-64,65+\n0-4,1.5,2,3\n5-64,4,5.5,6\n65+,7,8,9.5\n",
        ",65+,0-4,5-64\n5-64,6,4,5.5\n65+,9.5,7,8\n0-4,3,1.5,2\n",
"""
"","[0,5)","[5,65)","65+"
"[0,5)",1.5,2,3
"[5,65)",4,5.5,6
"65+",7,8,9.5
""",
"""
"","X.0.5.","X.5.65.","X.65.Inf."
"[0,5)",1.5,2,3
"[5,65)",4,5.5,6
"[65,Inf)",7,8,9.5
""",
        "\"\",\"[0,5)\",\"[5,65)\",\"65+\"\n\"1\",1.5,2,3\n\"2\",4,5.5,6\n\"3\",7,8,9.5\n",
        "65 and over,00_04,5 to 64\n9.5,7,8\n3,1.5,2\n6,4,5.5\n",
        "age,V1,V2,V3\n65 plus,9.5,7,8\nunder 5,3,1.5,2\n5–64 years,6,4,5.5\n",
        "X1,X2,X3\n1.5,2,3\n4,5.5,6\n7,8,9.5\n",
        "00_05,05_65,65_80\n1.5,2,3\n4,5.5,6\n7,8,9.5\n",
        "0 4,5 64,65+,age\n1.5,2,3,0-4\n4,5.5,6,5-64\n7,8,9.5,65+\n",
        "X0.4,X5.64,X65.\n1.5,2,3\n4,5.5,6\n7,8,9.5\n",
        ",0,1,2\n0,1.5,2,3\n1,4,5.5,6\n2,7,8,9.5\n",
        ",0,5,65\n0,1.5,2,3\n5,4,5.5,6\n65,7,8,9.5\n",
        "age;0-4;5-64;65-79\n0-4;1,5;2;3\n5-64;4;5,5;6\n65-79;7;8;9,5\n",
        "age,0-4,5-64,65+,Total\n0-4,1.5,2,3,6.5\n5-64,4,5.5,6,15.5\n65+,7,8,9.5,24.5\n",
        "country,age,0-4,5-64,65+\nIT,0-4,1.5,2,3\nIT,5-64,4,5.5,6\nIT,65+,7,8,9.5\n",
"""
a,b,n
0-4,0-4,1.5
0-4,5-64,2
0-4,65+,3
5-64,0-4,4
5-64,5-64,5.5
5-64,65+,6
65+,0-4,7
65+,5-64,8
65+,65+,9.5
""",
"""
iso,year,contact_age,age_contactor,n
IT,2020,0,0,1.5
IT,2020,5,0,2
IT,2020,65,0,3
IT,2020,0,5,4
IT,2020,5,5,5.5
IT,2020,65,5,6
IT,2020,0,65,7
IT,2020,5,65,8
IT,2020,65,65,9.5
"""
      })
  void everyPublishedFormReadsAlike(String text) {
    assertThat(applied(read(text))).isEqualTo(EXPECTED);
  }

  @Test
  void aFileWithoutAHeaderIsReadOnceThatIsSaid(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("bare.txt"), "1.5 2 3\n4 5.5 6\n7 8 9.5\n");
    refuses(() -> Data.table(file), "headerRow(0)");
    assertThat(applied(Contacts.of("age", Data.table(file, ReadOptions.defaults().headerRow(0)))))
        .isEqualTo(EXPECTED);
  }

  @Test
  void aSheetOfAWorkbookIsATable(@TempDir Path folder) {
    Data.write(csv("X1,X2,X3\n1.5,2,3\n4,5.5,6\n7,8,9.5\n"), folder.resolve("all.xlsx"));
    assertThat(applied(Contacts.of("age", Data.table(folder.resolve("all.xlsx")))))
        .isEqualTo(EXPECTED);
  }

  @Test
  void itTurnsAndBecomesMutual() {
    assertThat(applied(read("X1,X2,X3\n1.5,4,7\n2,5.5,8\n3,6,9.5\n").transposed()))
        .isEqualTo(EXPECTED);
    Contacts survey = read(",b,a\nb,1,6\na,1,2\n");
    assertThat(survey.reciprocal(1, 2)).isEqualTo(read(",b,a\nb,1,4\na,2,2\n"));
    assertThat(survey.reciprocal(csv("age,town,n\na,x,1\nb,x,1\na,y,1\n"), "n"))
        .isEqualTo(survey.reciprocal(1, 2));
  }

  @Test
  void badInputNamesItsCause() {
    refuses(() -> applied(read("X1,X2\n1,2\n3,4\n")), "2 rows", "3 groups");
    refuses(() -> read("age,a,b,c\na,1,2,3\nb,1,2,3\n"), "2 rows and 3 columns");
    refuses(() -> applied(read("0-4,5-59,60+\n1,2,3\n4,5,6\n7,8,9\n")), "'5-59'", "5-64");
    refuses(() -> read(",a,b\na,1,-2\nb,3,4\n"), "row a and column b", "negative");
    refuses(() -> read(",a,b\na,1,\nb,3,4\n"), "missing");
    refuses(() -> read(",a,z\na,1,2\nb,3,4\n"), "'z'");
    refuses(() -> applied(read("0-4,May-64,65+\n1,2,3\n4,5,6\n7,8,9\n")), "date");
    refuses(() -> read("from,to,n\na,a,1\na,b,2\nb,a,3\n"), "row b and column b", "missing");
    refuses(
        () -> read("setting,from,to,n\nhome,a,a,1\nwork,a,b,2\nhome,b,a,3\nwork,b,b,4\n"),
        "setting",
        "where(");
    refuses(() -> Contacts.of("age", new double[][] {{1, 2}, {3}}), "square");
    refuses(() -> applied(Contacts.of("sex", Town.MATRIX)), "sex", "age");
    refuses(() -> Town.CONTACTS.reciprocal(1, 2), "3 groups");
  }
}
