package dev.ripple.pricing.uncertain.history;

import dev.ripple.pricing.Purchase;
import dev.ripple.pricing.facts.Views;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Every visit by a customer who did not own the product yet, by customer and then by time. */
public final class Visits {
  /** One customer's visits together weigh no more than so many, however often they come. */
  private static final double MOST_WEIGHT = 5;

  public final int count;

  /**
   * The customers who came. Visitor v's visits are those from {@code first[v]} to {@code first[v +
   * 1]}.
   */
  public final int[] visitors;

  public final int[] first;
  public final int[] customer;
  public final long[] time;
  public final long[] price;
  public final long[] incentive;
  public final double[] asked;
  public final boolean[] sold;

  /**
   * 0 while a visit is undecided. A quick sale waits too, or the newest visits would all be sales.
   */
  public final float[] weight;

  /** The visits in order of time. */
  public final int[] inOrder;

  /** How many visits are decided, and how many of those are sales. */
  public final int decided;

  public final int decidedSales;

  private int added;

  public Visits(History history, int[] customers) {
    int most = history.views.count();
    customer = new int[most];
    time = new long[most];
    price = new long[most];
    incentive = new long[most];
    asked = new double[most];
    sold = new boolean[most];
    weight = new float[most];
    IntArrayList came = new IntArrayList();
    IntArrayList starts = IntArrayList.of(0);
    IntArrayList scratch = new IntArrayList();
    for (int node : customers) {
      if (addVisits(history, node, scratch)) {
        came.add(node);
        starts.add(added);
      }
    }
    count = added;
    visitors = came.toIntArray();
    first = starts.toIntArray();
    inOrder = IntStream.range(0, count).toArray();
    LongArrays.radixSortIndirect(inOrder, time, 0, count, true);
    decided = (int) decidedVisits().count();
    decidedSales = (int) decidedVisits().filter(visit -> sold[visit]).count();
  }

  public int visitorOf(int visit) {
    int found = Arrays.binarySearch(first, visit);
    return found >= 0 ? found : -found - 2;
  }

  public IntStream decidedVisits() {
    return IntStream.range(0, count).filter(visit -> weight[visit] > 0);
  }

  /** The decided sales or the refusals, whichever are fewer. They limit what can be learnt. */
  public int fewerOutcomes() {
    return Math.min(decidedSales, decided - decidedSales);
  }

  public OptionalDouble meanPrice() {
    return Arrays.stream(price, 0, count).average();
  }

  private boolean addVisits(History history, int node, IntArrayList kept) {
    Views views = history.views;
    long boughtAt = history.boughtAt(node);
    Buyer buyer = history.buyers.get(node);
    long window = history.terms.window().toMillis();
    kept.clear();
    long opened = 0;
    for (int view = views.first(node);
        view != Views.NONE && views.time(view) <= boughtAt;
        view = views.next(view)) {
      if (!history.inCurrency.test(views.time(view))) {
        continue;
      }
      if (kept.isEmpty() || views.time(view) - opened >= window) {
        opened = views.time(view);
      } else {
        kept.popInt();
      }
      kept.add(view);
    }
    for (int at = 0; at < kept.size(); at++, added++) {
      int view = kept.getInt(at);
      customer[added] = node;
      time[added] = views.time(view);
      price[added] = views.priceMicros(view);
      incentive[added] = views.incentiveMicros(view);
      if (buyer != null && at == kept.size() - 1) {
        Purchase order = buyer.orders().get(0);
        sold[added] = boughtAt <= time[added] + history.windowFor(order);
        price[added] = sold[added] ? history.priceOfSale(order, price[added]) : price[added];
      }
      asked[added] = history.asked(node, price[added], incentive[added]);
      weight[added] =
          time[added] + window <= history.now ? (float) Math.min(1, MOST_WEIGHT / kept.size()) : 0;
    }
    return !kept.isEmpty();
  }
}
