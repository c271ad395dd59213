package org.epifront.internal.formula.mean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.epifront.internal.formula.Box;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Features;
import org.epifront.internal.formula.Formula;
import org.junit.jupiter.api.Test;

class BoxMeanTest {
  private static BoxMean onUnitCells(String formula, Box habitat) {
    Expr expr = Formula.parse(formula).expr();
    return new BoxMean(expr, Features.of(expr, habitat), 1);
  }

  @Test
  void theCellsOfADiscAddUpToItsArea() {
    BoxMean mean = onUnitCells("if((x - 0.3)^2 + y^2 < 25, 1, 0)", new Box(-6, 6, -6, 6));
    double area = 0;
    for (int y = -6; y < 6; y++) {
      for (int x = -6; x < 6; x++) {
        area += mean.over(new Box(x, x + 1, y, y + 1));
      }
    }
    assertThat(area).isCloseTo(25 * Math.PI, within(0.005));
  }

  /** The row is so long that what its cells share is forgotten on the way. */
  @Test
  void everyCellOfACheckerboardHasItsOwnShareOfBlack() {
    BoxMean mean = onUnitCells("sin(x) * (y - 0.2) > 0", new Box(0, 2000, 0, 1));
    for (int x = 0; x < 2000; x++) {
      double before = Math.min(1, Math.PI - x % Math.PI);
      double positive = Math.sin(x + 1e-9) > 0 ? before : 1 - before;
      assertThat(mean.over(new Box(x, x + 1, 0, 1)))
          .isCloseTo(0.8 * positive + 0.2 * (1 - positive), within(0.02));
    }
  }

  @Test
  void aRidgeAlongEitherAxisKeepsItsMassAndItsPlace() {
    Box cell = new Box(0, 1, 0, 1);
    for (String axis : Box.AXES) {
      double[] moments = new double[3];
      onUnitCells("exp(-(50 * (" + axis + " - 0.3))^2)", cell)
          .forEachPiece(
              cell,
              (x, y, part) -> {
                moments[0] += part;
                moments[1] += part * (axis.equals("x") ? x : y);
                moments[2] += part * (axis.equals("x") ? y : x);
              });
      double mass = Math.sqrt(Math.PI) / 50;
      assertThat(moments).containsExactly(new double[] {mass, 0.3 * mass, mass / 2}, within(1e-7));
    }
  }
}
