package dev.ripple.service.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ripple.service.http.HttpSettings;
import dev.ripple.service.http.KnownWords;
import dev.ripple.service.http.Problem;
import dev.ripple.service.http.Reply;
import dev.ripple.service.http.Request;
import dev.ripple.service.http.Route;
import dev.ripple.service.http.Server;
import dev.ripple.service.metrics.ServiceMetrics;
import dev.ripple.service.shard.ShardUnavailableException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The API and the dashboard of one instance. Any instance answers for any product. */
public final class HttpApi {
  private HttpApi() {}

  /** Starts listening. Until the shards are ready, look-ups are told to retry. */
  public static Server start(
      HttpSettings settings, Shards shards, EventSink events, ServiceMetrics metrics, Clock clock) {
    JsonNode document = OpenApi.document();
    List<Route> routes = new ArrayList<>(Pages.dashboard());
    for (Route operation :
        operations(new Holders(shards, settings.token), events, metrics, clock)) {
      KnownWords words = new KnownWords(document, operation);
      routes.add(operation.answeredBy(request -> answer(operation, words, request)));
    }
    return new Server(settings, metrics, routes);
  }

  /** The routes that the OpenAPI document describes. */
  static List<Route> operations(
      Holders holders, EventSink sink, ServiceMetrics metrics, Clock clock) {
    EventRoutes events = new EventRoutes(holders, sink, clock);
    Decisions decisions = new Decisions(holders.shards, clock);
    return Stream.of(
            new CampaignRoutes(holders).routes(),
            new CustomerRoutes(holders).routes(),
            new LedgerExport(holders).routes(),
            new OfferExport(holders).routes(),
            new ReportRoutes(holders, clock).routes(),
            events.routes(),
            new QuoteRoutes(holders, events, clock).routes(),
            new CouponRoutes(holders, decisions, events, metrics, clock).routes(),
            new MailingRoutes(holders, decisions, events, metrics, clock).routes(),
            new TermsRoutes(holders, events, clock).routes(),
            new PreviewRoutes(holders, clock).routes(),
            new HealthRoutes(holders.shards, metrics).routes(),
            List.of(Pages.openApi()))
        .flatMap(List::stream)
        .toList();
  }

  private static Reply answer(Route operation, KnownWords words, Request request) {
    words.check(request);
    try {
      return operation.answer().apply(request);
    } catch (ShardUnavailableException e) {
      throw new Problem(Problem.Code.RETRY, e.getMessage() + ". Retry in a moment.");
    }
  }
}
