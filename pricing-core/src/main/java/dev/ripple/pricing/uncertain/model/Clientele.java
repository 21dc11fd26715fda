package dev.ripple.pricing.uncertain.model;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the shop's customers are like, which sets the scale of every product's columns.
 *
 * @param traits a column for each number and each common level, and perhaps one {@link #withOwners
 *     for owners}
 * @param inCompany how many have a tie or a group
 * @param meanTies how many ties lead to one who has any
 * @param meanStrength of a tie, in units
 */
public record Clientele(
    List<Column> traits, boolean anyoneKnown, int inCompany, double meanTies, double meanStrength) {
  /**
   * The largest share by which the network's size or a trait's scale differs; infinite if the
   * columns do. A trait counts double, as it bears on every visit.
   */
  public double driftTo(Clientele other) {
    List<Column> these = traits.stream().filter(Column::isTrait).toList();
    List<Column> those = other.traits.stream().filter(Column::isTrait).toList();
    if (anyoneKnown != other.anyoneKnown || these.size() != those.size()) {
      return Double.POSITIVE_INFINITY;
    }
    double drift =
        Math.max(
            share(inCompany, other.inCompany),
            share(meanTies * meanStrength, other.meanTies * other.meanStrength));
    for (int at = 0; at < these.size(); at++) {
      drift = Math.max(drift, 2 * drift(these.get(at), those.get(at)));
    }
    return drift;
  }

  private static double drift(Column one, Column other) {
    return one.unscaled().equals(other.unscaled())
        ? Math.max(Math.abs(one.mean() - other.mean()), Math.abs(one.unit() - other.unit()))
            / one.unit()
        : Double.POSITIVE_INFINITY;
  }

  private static double share(double one, double other) {
    return one == other ? 0 : Math.abs((one - other) / one);
  }

  /** The columns that every product which learns with the shop has. */
  public List<Column> sharedColumns() {
    return Regressors.columns(this, Priors.BUILDUPS, List.of());
  }

  /** As a product sees it that is bought again: having ordered it is one more trait. */
  public Clientele withOwners() {
    Column owner = new Column(Column.Type.OWNER, "(ordered before)", "yes", false, 0, 1);
    return new Clientele(
        Stream.concat(traits.stream(), Stream.of(owner)).toList(),
        anyoneKnown,
        inCompany,
        meanTies,
        meanStrength);
  }

  /** As a product sees it that leaves these traits out. */
  public Clientele without(Set<String> names) {
    List<Column> rest = traits.stream().filter(column -> !names.contains(column.name())).toList();
    return names.isEmpty()
        ? this
        : new Clientele(rest, !rest.isEmpty() || inCompany > 0, inCompany, meanTies, meanStrength);
  }
}
