package dev.ripple.service.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ripple.input.row.BadTextException;
import dev.ripple.input.row.JsonEvents;
import dev.ripple.input.row.SendTimes;
import dev.ripple.pricing.Campaign;
import dev.ripple.pricing.InvalidEventException;
import dev.ripple.pricing.Statement;
import dev.ripple.pricing.View;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.coupon.Ledger.IssuedCode;
import dev.ripple.service.http.Json;
import dev.ripple.service.http.Problem;
import dev.ripple.service.http.Problem.Code;
import dev.ripple.service.http.Reply;
import dev.ripple.service.http.Request;
import dev.ripple.service.http.Route;
import dev.ripple.service.http.WaitLimit;
import dev.ripple.service.shard.ShardUnavailableException;
import io.javalin.http.Context;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes events as JSON. All are checked before any is sent. */
final class EventRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(EventRoutes.class);

  private final WaitLimit waitLimit = new WaitLimit("Kafka");
  private final Holders holders;
  private final EventSink sink;
  private final Clock clock;

  EventRoutes(Holders holders, EventSink sink, Clock clock) {
    this.holders = holders;
    this.sink = sink;
    this.clock = clock;
  }

  List<Route> routes() {
    return List.of(Route.post("/v1/events/{kind}", EventRoutes::isForCheckout, this::post));
  }

  private static boolean isForCheckout(Context call) {
    return Kinds.named(call.pathParam("kind"))
        .filter(kind -> kind == Kinds.VIEWS || kind == Kinds.PURCHASES)
        .isPresent();
  }

  private Reply post(Request request) {
    String name = request.context.pathParam("kind");
    Kind kind = Kinds.named(name).orElseThrow(() -> unknownKind(name));
    List<String> notes = new ArrayList<>();
    int accepted = send(() -> read(kind, request.readBody(Request.MAX_EVENTS_BYTES), notes));
    ObjectNode answer = Json.object().put("accepted", accepted);
    notes.forEach(note -> answer.withArrayProperty("notes").add(note));
    return Reply.json(202, answer);
  }

  /** Makes the events and sends them, and returns how many there were. A failure is a problem. */
  int send(Supplier<List<Statement>> making) {
    return waitLimit.pass(() -> sendNow(making));
  }

  private int sendNow(Supplier<List<Statement>> making) {
    List<Statement> events = List.of();
    try {
      events = making.get();
      events.forEach(this::checkCurrency);
      sink.send(SendTimes.withoutOverruled(events));
    } catch (Problem refused) {
      throw refused;
    } catch (InvalidEventException e) {
      throw invalid(e, e.field());
    } catch (RuntimeException e) {
      LOG.warn("Kafka did not take {} posted events: {}", events.size(), e.toString());
      throw new Problem(Code.RETRY, "Kafka did not confirm every event. Retry the whole request.");
    }
    return events.size();
  }

  /** The shard decides, and makes a dead letter. If it is at hand, the caller is told at once. */
  private void checkCurrency(Statement statement) {
    if (statement.event() instanceof Campaign terms) {
      int shard = holders.shards.shardOf(terms.productId());
      try {
        if (holders.shards.remoteHolder(shard).isEmpty()) {
          holders.shards.read(
              shard,
              view -> {
                view.ledger().requireSameCurrency(terms);
                return terms;
              });
        }
      } catch (ShardUnavailableException away) {
        LOG.debug("The currency of {} is left to its shard", terms.productId(), away);
      }
    }
  }

  private List<Statement> read(Kind kind, byte[] body, List<String> notes) {
    try {
      return JsonEvents.read(kind, body, clock.millis(), notes::add);
    } catch (BadTextException e) {
      Problem problem = invalid(e, e.field());
      problem.document().put("index", e.index());
      throw problem;
    }
  }

  private static Problem invalid(RuntimeException cause, @Nullable String field) {
    Problem problem = new Problem(Code.INVALID_EVENT, "Nothing was sent: " + cause.getMessage());
    if (field != null) {
      problem.document().put("field", field);
    }
    return problem;
  }

  private static Problem unknownKind(String name) {
    return new Problem(
        Code.NOT_FOUND,
        Problem.quote(name) + " is no kind of event. The kinds are " + Kinds.labels() + ".");
  }

  /** Each view is dated by its coupon, so a coupon that is given again makes no second one. */
  void recordViews(List<IssuedCode> issued) {
    send(
        () ->
            issued.stream()
                .map(IssuedCode::coupon)
                .<Statement>map(
                    coupon ->
                        new View(
                            coupon.issuedAt().toEpochMilli(),
                            coupon.productId(),
                            coupon.customerId(),
                            coupon.priceMicros(),
                            coupon.incentiveMicros()))
                .toList());
  }
}
