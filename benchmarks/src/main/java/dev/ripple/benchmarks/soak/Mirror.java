package dev.ripple.benchmarks.soak;

import dev.ripple.avro.CampaignStatusUpdate;
import dev.ripple.avro.DeadLetter;
import dev.ripple.avro.IncentiveUpdate;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.avro.Redemption;
import dev.ripple.service.client.Change;
import dev.ripple.service.client.Feed;
import dev.ripple.service.client.RippleClient;
import dev.ripple.service.record.OutputKeys;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A subscriber to every output topic, from the soak's start to its end. */
final class Mirror implements AutoCloseable {
  private final Observed outputs = Observed.none();
  private final Map<String, Long> versions = new HashMap<>();
  private final Feed<OfferUpdate> offers;
  private final Feed<CampaignStatusUpdate> statuses;
  private final Feed<IncentiveUpdate> incentives;
  private final Feed<Redemption> redemptions;
  private final Feed<DeadLetter> deadLetters;
  private long records;

  Mirror(RippleClient client) {
    offers = client.followOffers();
    statuses = client.followStatuses();
    incentives = client.followIncentives();
    redemptions = client.followRedemptions();
    deadLetters = client.followDeadLetters();
  }

  Observed outputs() {
    return outputs;
  }

  /** How many records it has read. */
  long records() {
    return records;
  }

  /** Reads all that is committed, and returns whether there was anything. */
  boolean catchUp() {
    long before = records;
    List<Change<OfferUpdate>> changedOffers = offers.drain();
    changedOffers.forEach(change -> requireNewVersion(change, versions));
    apply(changedOffers, outputs.offers());
    apply(statuses.drain(), outputs.statuses());
    apply(incentives.drain(), outputs.incentives());
    apply(redemptions.drain(), outputs.redemptions());
    for (Change<DeadLetter> change : deadLetters.drain()) {
      DeadLetter letter = Objects.requireNonNull(change.value());
      outputs
          .deadLetters()
          .add(
              Observed.letter(
                  letter.getTopic(), letter.getPartition(), letter.getOffset(), letter.getValue()));
      records++;
    }
    return records > before;
  }

  /** A repeated or stale offer shows here, even if a later one has put the topic right. */
  static void requireNewVersion(Change<OfferUpdate> change, Map<String, Long> versions) {
    OfferUpdate offer = change.value();
    Long last = offer == null ? null : versions.put(key(change), offer.getVersion());
    if (offer != null && last != null && last >= offer.getVersion()) {
      throw new IllegalStateException("after version " + last + " came the offer " + offer);
    }
  }

  @Override
  public void close() {
    List.of(offers, statuses, incentives, redemptions, deadLetters).forEach(Feed::close);
  }

  private <T> void apply(List<Change<T>> changes, Map<String, T> latest) {
    changes.forEach(change -> latest.compute(key(change), (key, old) -> change.value()));
    records += changes.size();
  }

  private static String key(Change<?> change) {
    return OutputKeys.of(change.ids().toArray(String[]::new));
  }
}
