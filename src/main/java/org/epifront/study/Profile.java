package org.epifront.study;

import java.util.List;
import org.epifront.internal.study.fit.ProfileLikelihood;
import org.epifront.internal.support.Facade;
import org.epifront.internal.support.Facades;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Words;
import org.epifront.plot.Figure;
import tech.tablesaw.api.Table;

/** The profile likelihood of one parameter, and its 95% interval. */
public final class Profile extends Facade<ProfileLikelihood> {
  Profile(ProfileLikelihood content) {
    super(content);
  }

  /** The lower end; the parameter's bound, with a warning, if the data set none. */
  public double low() {
    return content.low();
  }

  /** The upper end, likewise. */
  public double high() {
    return content.high();
  }

  /** A row per value: the parameter, {@code log likelihood}, and the others' best values there. */
  public Table table() {
    return content.table();
  }

  /** The log likelihood against the parameter, with the interval. */
  public Figure plot() {
    return Facades.wrap(Figure.class, content.figure());
  }

  /** What may make the interval misleading, such as a bound that it reaches. */
  public List<String> warnings() {
    return List.copyOf(content.warnings());
  }

  @Override
  protected Page page() {
    return Page.of(new Page.Nested(plot()), new Page.Text(content.toString()))
        .withWarnings(warnings());
  }

  @Override
  public String toString() {
    return Words.warned(content.toString(), warnings());
  }
}
