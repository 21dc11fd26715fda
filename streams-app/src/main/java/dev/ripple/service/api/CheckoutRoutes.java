package dev.ripple.service.api;

import static dev.ripple.service.api.Lookups.CUSTOMER;
import static dev.ripple.service.api.ManyProducts.PRODUCT;
import static dev.ripple.service.api.ManyProducts.PRODUCTS;

import dev.ripple.avro.Verdict;
import dev.ripple.input.value.Codes;
import dev.ripple.input.value.Spelling;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.pricing.Purchase;
import dev.ripple.service.http.Parameter;
import dev.ripple.service.http.Problem;
import dev.ripple.service.http.Problem.Code;
import dev.ripple.service.http.Reply;
import dev.ripple.service.http.Request;
import dev.ripple.service.http.Route;
import dev.ripple.service.http.Shape;
import dev.ripple.service.json.CouponJson;
import dev.ripple.service.ledger.Check;
import dev.ripple.service.ledger.Ledger;
import dev.ripple.service.shard.ShardView;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks, redeems and releases the code of one product, or of a cart. */
record CheckoutRoutes(
    Holders holders, Decisions decisions, CodeSearch search, GuessLimit guesses, Clock clock) {
  static final Parameter<Optional<String>> CODE =
      Parameter.text("code").means("It is required, unless couponCode is given.");
  static final Parameter<Optional<String>> COUPON_CODE =
      Parameter.text("couponCode").means("Another name for code, as in a purchase.");
  private static final Parameter<String> ORDER =
      Parameter.id("orderId").means("The order being checked out.");
  private static final Parameter<Optional<String>> ORDER_IF_KNOWN =
      Parameter.text("orderId")
          .means("The order being checked out: its own use of the code does not count against it.");

  /** A code, with the one product that it is checked for. */
  private record Cited(String productId, String written, String code) {
    String customerId(ShardView view) {
      return Lookups.customerId(view, productId, written);
    }

    CouponJson.Verification verification(Check check) {
      return new CouponJson.Verification(code, check);
    }
  }

  List<Route> routes() {
    return List.of(
        citing("/v1/coupons/verify", this::verify, ORDER_IF_KNOWN)
            .named("verifyCoupon", "Check a code at checkout, without using it up")
            .gives(200, CouponJson.VERIFICATION, "The verdict, good or bad."),
        citing("/v1/coupons/redeem", this::redeem, ORDER)
            .named("redeemCoupon", "Keep a code for one order")
            .gives(200, CouponJson.VERIFICATION, "The verdict. Asking again gives the same one."),
        citing("/v1/coupons/release", this::release, ORDER)
            .named("releaseCoupon", "Free the code of an abandoned checkout")
            .gives(200, CouponJson.RELEASE, "The verdict that any other order would get now."));
  }

  /** The code that the body gives under either name, as it was issued. */
  static Optional<String> code(Request request) {
    List<String> codes =
        Stream.of(CODE, COUPON_CODE)
            .flatMap(name -> name.of(request).stream())
            .map(Codes::plain)
            .distinct()
            .toList();
    if (codes.size() > 1) {
      throw new Problem(Code.BAD_REQUEST, "code and couponCode differ: give one of them.");
    }
    return codes.stream().findFirst();
  }

  private static Route citing(String path, Function<Request, Reply> answer, Parameter<?> order) {
    return Route.post(path, answer)
        .forCheckout(call -> true)
        .explained("With a cart's productIds, it is about the one product that the code is for.")
        .takes(PRODUCT, PRODUCTS, CUSTOMER, CODE, COUPON_CODE, order)
        .refuses(429, "Too many wrong short codes were tried for this customer. See Retry-After.");
  }

  private Reply verify(Request request) {
    String orderId = ORDER_IF_KNOWN.of(request).orElse(null);
    return answer(
        request,
        CouponJson.VERIFICATION,
        CouponJson.Verification.INVALID,
        (shard, cited) ->
            cited.verification(holders.shards.read(shard, view -> check(view, cited, orderId))));
  }

  private Reply redeem(Request request) {
    String orderId = orderId(request);
    return answer(
        request,
        CouponJson.VERIFICATION,
        CouponJson.Verification.INVALID,
        (shard, cited) ->
            decide(
                shard,
                cited,
                // An order or a refund that Kafka accepted a moment ago must count against
                // maxSales.
                view -> limitsSales(view, cited.productId),
                view -> redeem(view, cited, orderId)));
  }

  private CouponJson.Verification redeem(ShardView view, Cited cited, String orderId) {
    if (!view.knowsWhatIsLeft(cited.productId) && limitsSales(view, cited.productId)) {
      throw behindOrders();
    }
    return cited.verification(
        view.ledger().redeem(cited.productId, cited.customerId(view), cited.code, orderId, now()));
  }

  private Reply release(Request request) {
    String orderId = orderId(request);
    return answer(
        request,
        CouponJson.RELEASE,
        new CouponJson.Release(CouponJson.Verification.INVALID, false),
        // A purchase that Kafka accepted a moment ago must keep its code.
        (shard, cited) ->
            decide(shard, cited, view -> true, view -> release(view, cited, orderId)));
  }

  private CouponJson.Release release(ShardView view, Cited cited, String orderId) {
    if (!view.isCaughtUp() || view.busy().holdOrdersOf(cited.customerId(view))) {
      throw behindOrders();
    }
    Ledger.Release release =
        view.ledger().release(cited.productId, cited.customerId(view), cited.code, orderId, now());
    return new CouponJson.Release(cited.verification(release.check()), release.released());
  }

  /** Has the shard of the code's product answer, as if the request had named only that one. */
  private <T> Reply answer(
      Request request, Shape<T> shape, T forNoProduct, BiFunction<Integer, Cited, T> fromShard) {
    Optional<List<String>> cart = ManyProducts.listedIn(request);
    String written = CUSTOMER.of(request);
    String code = code(request).orElseThrow(() -> Parameter.missing(CODE.name()));
    Optional<String> product =
        cart.isPresent()
            ? search.productOf(request, cart.get(), written, code)
            : PRODUCT.of(request);
    if (product.isEmpty()) {
      return Reply.ok(shape.write(forNoProduct));
    }
    Cited cited = new Cited(product.get(), written, code);
    request.restate(fields -> fields.put(PRODUCT.name(), cited.productId).remove(PRODUCTS.name()));
    return holders.answer(
        request, cited.productId, shard -> Reply.ok(shape.write(fromShard.apply(shard, cited))));
  }

  private <T> T decide(
      int shard, Cited cited, Predicate<ShardView> afterInputs, Function<ShardView, T> work) {
    boolean waits =
        holders.shards.read(
            shard,
            view -> {
              if (!Codes.isLong(cited.code)) {
                // Counted first, so that guesses over the limit cost Kafka nothing.
                check(view, cited, null);
              }
              return afterInputs.test(view);
            });
    return decisions.decide(shard, waits, work);
  }

  private static Problem behindOrders() {
    return new Problem(Code.RETRY, "The shard is behind its orders. Retry in a moment.");
  }

  private static boolean limitsSales(ShardView view, String productId) {
    return view.pricer().incentives().limitsSales(productId);
  }

  private Check check(ShardView view, Cited cited, @Nullable String orderId) {
    String customerId = cited.customerId(view);
    Check check = view.ledger().check(cited.productId, customerId, cited.code, orderId, now());
    if (!Codes.isLong(cited.code)) {
      guesses.admit(Map.of(cited.productId, customerId), check.verdict() == Verdict.invalid);
    }
    return check;
  }

  private static String orderId(Request request) {
    String orderId = Spelling.clean(ORDER.of(request));
    try {
      // An id that no purchase could carry would keep the code from everyone.
      return new Purchase(0, "-", "-", orderId, null, 0, null, false).orderId();
    } catch (InvalidEventException e) {
      throw new Problem(Code.BAD_REQUEST, String.valueOf(e.getMessage()));
    }
  }

  private Instant now() {
    return Instant.ofEpochMilli(clock.millis());
  }
}
