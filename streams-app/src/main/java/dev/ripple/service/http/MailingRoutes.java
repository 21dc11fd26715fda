package dev.ripple.service.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.avro.OfferAction;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.pricing.Offer;
import dev.ripple.pricing.Pricer;
import dev.ripple.service.coupon.Account;
import dev.ripple.service.coupon.Ledger.IssuedCode;
import dev.ripple.service.http.Problem.Code;
import dev.ripple.service.metrics.ServiceMetrics;
import dev.ripple.service.record.OutputKeys;
import dev.ripple.service.record.OutputRecords;
import dev.ripple.service.shard.ShardView;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Issues coupons to everyone who has a discount, a page to a decision. The pages go through the
 * offers, and then through the ledger, for those who hold a coupon but no longer have a discount. A
 * mailing with recipients goes through those instead.
 */
final class MailingRoutes {
  /** A page is decided in one go, and the shard's events wait meanwhile. */
  static final int OFFERS_PER_PAGE = 1000;

  /** These are only read, and most are passed over. */
  private static final int ACCOUNTS_PER_PAGE = 2000;

  private static final String OFFERS = "offers";
  private static final String RECIPIENTS = "recipients";
  private static final String ACCOUNTS = "accounts";
  private static final String FIRST_ACCOUNT = OutputKeys.of(ACCOUNTS, "", "");

  private final Shards shards;
  private final Holders holders;
  private final CouponRoutes coupons;
  private final ServiceMetrics metrics;
  private final Clock clock;

  MailingRoutes(
      Shards shards, Holders holders, CouponRoutes coupons, ServiceMetrics metrics, Clock clock) {
    this.shards = shards;
    this.holders = holders;
    this.coupons = coupons;
    this.metrics = metrics;
    this.clock = clock;
  }

  List<Route> routes() {
    return List.of(Route.post("/v1/campaigns/{product}/coupons", call -> false, this::page));
  }

  private Reply page(Request request) {
    String productId = request.id("product");
    Page page = new Page(productId, request.flag("short"), request.flag("upToDate"));
    String after = request.optionalField("after");
    List<String> recipients = request.optionalIds("customerIds");
    boolean record = request.flag("record", recipients != null);
    IntConsumer fill =
        recipients == null ? forEveryone(page, after) : forRecipients(page, recipients, after);
    return holders.answer(
        request,
        productId,
        shard -> {
          fill.accept(shard);
          page.issued.forEach(one -> metrics.couponIssued());
          if (record) {
            coupons.recordViews(page.issued);
          }
          return Reply.ok(page.toJson());
        });
  }

  /** What fills the page, given its shard. */
  private IntConsumer forEveryone(Page page, @Nullable String after) {
    List<String> cursor = after == null ? List.of(OFFERS) : OutputKeys.idsOf(after);
    if (cursor.get(0).equals(OFFERS) && cursor.size() <= 2) {
      String last = cursor.size() == 2 ? cursor.get(1) : null;
      return shard -> coupons.decideOncePriced(shard, view -> page.issueByOffers(view, last));
    }
    if (!cursor.get(0).equals(ACCOUNTS) || cursor.size() != 3) {
      throw badCursor();
    }
    return shard -> {
      List<String> holding =
          shards.read(shard, view -> page.findHolders(view, cursor.get(1), cursor.get(2)));
      if (!holding.isEmpty()) {
        coupons.decideOncePriced(shard, view -> page.reissue(view, holding));
      }
    };
  }

  private IntConsumer forRecipients(Page page, List<String> recipients, @Nullable String after) {
    if (after != null && !after.matches(RECIPIENTS + "/[0-9]{1,9}")) {
      throw badCursor();
    }
    int first = after == null ? 0 : Integer.parseInt(OutputKeys.idsOf(after).get(1));
    List<String> part = recipients.stream().distinct().skip(first).limit(OFFERS_PER_PAGE).toList();
    if (part.size() == OFFERS_PER_PAGE) {
      page.next = OutputKeys.of(RECIPIENTS, Integer.toString(first + OFFERS_PER_PAGE));
    }
    return shard -> coupons.decideOncePriced(shard, view -> page.issueTo(view, part));
  }

  private static Problem badCursor() {
    return new Problem(Code.BAD_REQUEST, "after must be the next of an earlier page.");
  }

  private static boolean isDiscount(@Nullable OfferUpdate offer) {
    return offer != null
        && offer.getAction() != OfferAction.none
        && Offer.isDiscount(
            offer.getPriceMicros(),
            offer.getIncentiveMicros(),
            offer.getListPriceMicros(),
            offer.getCurrency());
  }

  /** One request's outcome. The shard's thread fills it while the request's thread waits. */
  private final class Page {
    private final String productId;
    private final boolean shortCodes;
    private final boolean finalOffersOnly;
    private final List<IssuedCode> issued = new ArrayList<>();
    private final List<String> overBudget = new ArrayList<>();
    private int reused;
    private @Nullable String next;

    Page(String productId, boolean shortCodes, boolean finalOffersOnly) {
      this.productId = productId;
      this.shortCodes = shortCodes;
      this.finalOffersOnly = finalOffersOnly;
    }

    Optional<Page> issueByOffers(ShardView view, @Nullable String afterCustomerId) {
      if (!isReady(view)) {
        return Optional.empty();
      }
      List<OfferUpdate> published = view.offers(productId, afterCustomerId, OFFERS_PER_PAGE);
      next =
          published.size() < OFFERS_PER_PAGE
              ? FIRST_ACCOUNT
              : OutputKeys.of(OFFERS, published.get(OFFERS_PER_PAGE - 1).getCustomerId());
      issue(
          view,
          published.stream().filter(MailingRoutes::isDiscount).map(OfferUpdate::getCustomerId));
      return Optional.of(this);
    }

    Optional<Page> issueTo(ShardView view, List<String> recipients) {
      if (!isReady(view)) {
        return Optional.empty();
      }
      issue(
          view,
          recipients.stream()
              .map(written -> Lookups.customerId(view, productId, written))
              .distinct());
      return Optional.of(this);
    }

    private void issue(ShardView view, Stream<String> customerIds) {
      // All are read before any is issued, since a hold has the campaign priced again.
      Map<String, Optional<Offer>> current = new LinkedHashMap<>();
      customerIds
          .filter(customerId -> !Lookups.owns(view, productId, customerId))
          .forEach(
              customerId -> current.put(customerId, view.pricer().offer(productId, customerId)));
      Instant now = Instant.ofEpochMilli(clock.millis());
      current.forEach(
          (customerId, offer) -> {
            if (!reissue(view, customerId, now)
                && offer.isPresent()
                && isDiscount(OutputRecords.of(offer.get(), 0))) {
              view.ledger()
                  .issue(offer.get(), now, shortCodes, /* reuse= */ false)
                  .ifPresentOrElse(issued::add, () -> overBudget.add(customerId));
            }
          });
    }

    /** Those who may hold a coupon, and whom the offers did not lead to. */
    List<String> findHolders(ShardView view, String afterCustomerId, String afterProductId) {
      Lookups.liveCampaign(view, productId);
      List<Account> accounts =
          view.ledger().accountsAfter(afterCustomerId, afterProductId, ACCOUNTS_PER_PAGE);
      if (accounts.size() == ACCOUNTS_PER_PAGE) {
        Account last = accounts.get(ACCOUNTS_PER_PAGE - 1);
        next = OutputKeys.of(ACCOUNTS, last.customerId(), last.productId());
      }
      return accounts.stream()
          .filter(account -> account.productId().equals(productId))
          .map(Account::customerId)
          .filter(customerId -> !isDiscount(view.offer(productId, customerId)))
          .toList();
    }

    Optional<Page> reissue(ShardView view, List<String> customerIds) {
      if (!coupons.catchUp(view, productId)) {
        return Optional.empty();
      }
      Instant now = Instant.ofEpochMilli(clock.millis());
      customerIds.stream()
          .filter(customerId -> !Lookups.owns(view, productId, customerId))
          .forEach(customerId -> reissue(view, customerId, now));
      return Optional.of(this);
    }

    private boolean reissue(ShardView view, String customerId, Instant now) {
      Optional<IssuedCode> held =
          view.ledger().reissueDiscount(productId, customerId, now, shortCodes);
      held.ifPresent(issued::add);
      reused += held.isPresent() ? 1 : 0;
      return held.isPresent();
    }

    private boolean isReady(ShardView view) {
      Pricer pricer = view.pricer();
      if (pricer.hasFailed(productId)) {
        // An empty page would pass for a campaign in which nobody gets a discount.
        throw new Problem(
            Code.NO_OFFER, "The campaign has no offers: " + view.status(productId).note());
      }
      return coupons.catchUp(view, productId)
          && pricer.isPriced(productId)
          && (!finalOffersOnly || view.status(productId).settled());
    }

    ObjectNode toJson() {
      ObjectNode json = Json.object();
      ArrayNode rows = json.putArray("coupons");
      issued.forEach(one -> rows.add(CouponJson.of(one.code(), one.coupon())));
      overBudget.forEach(json.put("reused", reused).putArray("overBudget")::add);
      return json.put("next", next);
    }
  }
}
