package dev.ripple.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ripple.avro.OfferUpdate;
import dev.ripple.input.value.Spelling;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.Explanation;
import dev.ripple.pricing.Pricer;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.UnavailableException;
import dev.ripple.service.http.Json;
import dev.ripple.service.http.Parameter;
import dev.ripple.service.http.Problem;
import dev.ripple.service.http.Problem.Code;
import dev.ripple.service.http.Reply;
import dev.ripple.service.http.Request;
import dev.ripple.service.http.Route;
import dev.ripple.service.json.PersonJson;
import dev.ripple.service.shard.ShardView;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** All that is held about one person, for a request under data protection law. */
record PersonRoutes(Holders holders, Clock clock) {
  private static final int EVERY_SHARD = -1;

  /** Every shard has the events that are about no product, so one speaks for all. */
  private static final int SHARD_FOR_SHARED = 0;

  private static final Comparator<Object> OLDEST_FIRST =
      Comparator.comparing(event -> Instant.parse(member(event, "time")));

  List<Route> routes() {
    return List.of(
        Route.get("/v1/customers/{customer}", this::person)
            .fullTokenOnly()
            .named("getPerson", "All that is held about one customer or guest, across products")
            .takes(onlyShard())
            .gives(200, PersonJson.PERSON, "It names no other customer."));
  }

  private Reply person(Request request) {
    String written = request.id("customer");
    int only = onlyShard().of(request);
    if (only != EVERY_SHARD) {
      return askHolder(request, only, written);
    }
    for (String customerId : Stream.of(written, Spelling.clean(written)).distinct().toList()) {
      PersonJson person = new PersonJson(customerId, new HashMap<>(), new ArrayList<>());
      for (int shard = 0; shard < holders.shards.count(); shard++) {
        Reply part = askHolder(request, shard, customerId);
        if (part.status != 200) {
          // The caller could not tell that an answer is incomplete.
          return part;
        }
        add(Json.read(part.body, JsonNode.class), person);
      }
      if (!person.events().isEmpty() || !person.products().isEmpty()) {
        person.events().values().forEach(events -> events.sort(OLDEST_FIRST));
        person.products().sort(Comparator.comparing(product -> member(product, "productId")));
        return Reply.ok(PersonJson.PERSON.write(person));
      }
    }
    throw new Problem(
        Code.UNKNOWN_CUSTOMER, "Nothing is held under the id " + Problem.quote(written) + ".");
  }

  private static void add(JsonNode part, PersonJson person) {
    part.path("events")
        .forEachEntry(
            (kind, events) ->
                events.forEach(
                    event ->
                        person
                            .events()
                            .computeIfAbsent(kind, label -> new ArrayList<>())
                            .add(event)));
    part.path("products").forEach(person.products()::add);
  }

  private static String member(Object json, String name) {
    return ((JsonNode) json).path(name).asText();
  }

  private Reply askHolder(Request request, int shard, String customerId) {
    return holders.answer(
        request,
        shard,
        "/v1/customers/-?shard=%d&customer=%s"
            .formatted(shard, URLEncoder.encode(customerId, UTF_8)),
        Holders.LONG_TIMEOUT,
        here -> Reply.ok(PersonJson.PERSON.write(partOf(here, customerId))));
  }

  /** The shard is locked for one product at a time. */
  private PersonJson partOf(int shard, String customerId) {
    Set<String> named = new TreeSet<>();
    Set<String> productIds = new TreeSet<>();
    List<Event> events =
        holders.shards.read(
            shard,
            view -> {
              if (!view.isCaughtUp() || view.busy().holdOrdersOf(customerId)) {
                throw new UnavailableException("Shard " + shard + " is behind its input");
              }
              named.addAll(view.ledger().store().products(customerId));
              productIds.addAll(view.pricer().productIds());
              return view.pricer().facts().eventsAbout(customerId);
            });
    events.stream().map(Event::productId).filter(Objects::nonNull).forEach(named::add);
    productIds.addAll(named);
    PersonJson part = new PersonJson(customerId, new HashMap<>(), new ArrayList<>());
    Map<String, String> currencies = new HashMap<>();
    for (String productId : productIds) {
      PersonJson.Product product =
          holders.shards.read(shard, view -> product(view, productId, customerId));
      if (product.offer() != null || named.contains(productId)) {
        part.products().add(PersonJson.PRODUCT.write(product));
        Optional.ofNullable(product.terms())
            .ifPresent(terms -> currencies.put(productId, terms.currency()));
      }
    }
    for (Event event : events) {
      if (event.productId() != null || shard == SHARD_FOR_SHARED) {
        part.events()
            .computeIfAbsent(Kinds.of(event).label(), label -> new ArrayList<>())
            .add(PersonJson.event(event, customerId, currencies.get(event.productId())));
      }
    }
    return part;
  }

  private PersonJson.Product product(ShardView view, String productId, String customerId) {
    Pricer pricer = view.pricer();
    Lookups.requireRecalled(view, productId, null);
    OfferUpdate offer = view.offer(productId, customerId);
    Explanation why =
        offer == null
            ? null
            : Lookups.explain(view, productId, customerId, 0)
                .orElseThrow(
                    () ->
                        new UnavailableException(Problem.quote(productId) + " is being repriced"));
    return new PersonJson.Product(
        productId,
        pricer.campaign(productId).orElse(null),
        pricer.desk().exemption(productId, customerId).orElse(null),
        offer,
        why,
        view.ledger().finder().of(productId, customerId, clock.instant()),
        view.ledger().store().verdicts(productId, customerId),
        view.confirmed(pricer.incentives().claims(productId, customerId)));
  }

  private Parameter<Integer> onlyShard() {
    return Parameter.count("shard", EVERY_SHARD, 0, holders.shards.count() - 1)
        .means("For instances, which ask each other. Only this shard's part.");
  }
}
