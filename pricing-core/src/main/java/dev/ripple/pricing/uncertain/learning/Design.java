package dev.ripple.pricing.uncertain.learning;

import dev.ripple.pricing.uncertain.history.History;
import dev.ripple.pricing.uncertain.history.Ownership;
import dev.ripple.pricing.uncertain.history.Visits;
import dev.ripple.pricing.uncertain.model.Regressors;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.shorts.ShortArrayList;

/** The regressors of every visit. What is the same for all visits of a customer is held once. */
public final class Design {
  final Visits visits;

  /** By visit, {@link Regressors#OF_VISIT} values each. */
  final float[] ofVisit;

  /**
   * Visitor v's columns and values are those from {@code rowStart[v]} to {@code rowStart[v + 1]}.
   */
  final int[] rowStart;

  final short[] rowColumns;
  final float[] rowValues;

  private final History history;

  /** By visit: the strength that reached the customer from owners at the time. */
  private final float[] fromTies;

  private final float[] fromGroups;
  private final float[] surpriseSums;

  Design(History history, Visits visits, Regressors regressors) {
    this.history = history;
    this.visits = visits;

    this.ofVisit = new float[visits.count * Regressors.OF_VISIT];
    this.rowStart = new int[visits.visitors.length + 1];
    ShortArrayList allColumns = new ShortArrayList();
    FloatArrayList allValues = new FloatArrayList();

    for (int visitor = 0; visitor < visits.visitors.length; visitor++) {
      int customer = visits.visitors[visitor];
      float[] row =
          regressors.describe(
              history.profile(customer), regressors.ofTies(history.graph.tiesTo(customer)));
      for (int column = 0; column < row.length; column++) {
        if (row[column] != 0) {
          allColumns.add((short) column);
          allValues.add(row[column]);
        }
      }
      rowStart[visitor + 1] = allColumns.size();
    }
    this.rowColumns = allColumns.elements();
    this.rowValues = allValues.elements();
    this.fromTies = new float[visits.count];
    this.fromGroups = new float[visits.count];
    this.surpriseSums = new float[visits.count];
    Ownership owners = new Ownership(history);
    history.buyers.values().forEach(owners::add);
    for (int visit : visits.inOrder) {
      owners.advanceTo(visits.time[visit]);
      fromTies[visit] = (float) owners.fromTies(visits.customer[visit]);
      fromGroups[visit] = (float) owners.fromGroups(visits.customer[visit]);
      set(visit, Regressors.PRICE, regressors.ofPrice(visits.asked[visit]));
      set(visit, Regressors.PAID, visits.incentive[visit] > 0 ? 1 : 0);
    }
  }

  public double get(int visit, int column) {
    return ofVisit[visit * Regressors.OF_VISIT + column];
  }

  /** What owners added at the visit, as a share of what all friends add to a typical customer. */
  public double friends(int visit, Reach reach) {
    return reach.regressor(visits.customer[visit], fromTies[visit], fromGroups[visit]);
  }

  void useReach(Reach reach) {
    for (int visit = 0; visit < visits.count; visit++) {
      set(visit, Regressors.FRIENDS, friends(visit, reach));
      set(
          visit,
          Regressors.SURPRISE_SUM,
          reach.regressor(visits.customer[visit], surpriseSums[visit], 0));
    }
  }

  /** Gives each visit the surprises that were known before it, and returns those known now. */
  Surprises useSurprises(double[] logOdds) {
    Surprises known = new Surprises(history.graph);
    long window = history.terms.window().toMillis();
    int told = 0;
    for (int visit : visits.inOrder) {
      // A friend's outcome counts only once it is decided: until then it may follow from this one.
      while (told < visits.count
          && visits.time[visits.inOrder[told]] + window <= visits.time[visit]) {
        known.tell(visits, visits.inOrder[told++], logOdds);
      }
      set(visit, Regressors.FRIENDS_SURPRISE, known.ofFriends(visits.customer[visit]));
      surpriseSums[visit] = (float) known.sum(visits.customer[visit]);
      set(visit, Regressors.OWN_SURPRISE, known.own(visits.customer[visit]));
    }
    while (told < visits.count) {
      known.tell(visits, visits.inOrder[told++], logOdds);
    }
    return known;
  }

  /** The part of the log-odds that is the same for all visits of this visitor. */
  double ofVisitor(int visitor, double[] coefficients) {
    double sum = 0;
    for (int at = rowStart[visitor]; at < rowStart[visitor + 1]; at++) {
      sum += coefficients[rowColumns[at]] * rowValues[at];
    }
    return sum;
  }

  /** Adds the visit's regressors, times the factor, to the sums. */
  public void addRegressors(int visit, double factor, double[] sums) {
    int visitor = visits.visitorOf(visit);
    for (int column = 0; column < Regressors.OF_VISIT; column++) {
      sums[column] += factor * get(visit, column);
    }
    for (int at = rowStart[visitor]; at < rowStart[visitor + 1]; at++) {
      sums[rowColumns[at]] += factor * rowValues[at];
    }
  }

  /** The log-odds of a sale at each visit. */
  public double[] logOdds(double[] coefficients) {
    double[] all = new double[visits.count];
    for (int visitor = 0; visitor < visits.visitors.length; visitor++) {
      double own = ofVisitor(visitor, coefficients);
      for (int visit = visits.first[visitor]; visit < visits.first[visitor + 1]; visit++) {
        all[visit] = own;
        for (int column = 0; column < Regressors.OF_VISIT; column++) {
          all[visit] += coefficients[column] * get(visit, column);
        }
      }
    }
    return all;
  }

  private void set(int visit, int column, double value) {
    ofVisit[visit * Regressors.OF_VISIT + column] = (float) value;
  }
}
