package dev.ripple.service.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ripple.service.http.Problem.Code;
import dev.ripple.service.metrics.ServiceMetrics;
import dev.ripple.service.shard.ShardUnavailableException;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server: every route behind one guard, and every failure a problem document. */
public final class HttpApi implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpApi.class);

  /** Room for a path and a cursor that hold the longest ids, with every byte escaped. */
  private static final int MAX_HEAD_BYTES = 32 << 10;

  /**
   * A quarter of the threads each may wait for Kafka, the ledger and other instances. The rest
   * serve all other requests.
   */
  private static final int MAX_THREADS = 4 * WaitLimit.MOST_WAITING;

  private final HttpSettings settings;
  private final Guard guard;
  private final ServiceMetrics metrics;
  private final List<Route> operations;
  private final List<Route> routes;
  private final Javalin server;

  private HttpApi(HttpSettings settings, ServiceMetrics metrics, List<Route> operations) {
    this.settings = settings;
    this.guard = new Guard(settings);
    this.metrics = metrics;
    this.operations = operations;
    JsonNode document = Pages.openApiDocument();
    this.routes = new ArrayList<>();
    operations.forEach(route -> routes.add(route.limitedTo(new KnownWords(document, route))));
    this.routes.addAll(Pages.dashboard());
    this.server = Javalin.create(this::configure);
  }

  /**
   * Starts listening. Until the shards are ready, look-ups are told to retry.
   *
   * @throws IllegalStateException with a message for the user, if the address cannot be had
   */
  public static HttpApi start(
      HttpSettings settings, Shards shards, EventSink events, ServiceMetrics metrics, Clock clock) {
    Holders holders = new Holders(shards, settings.token);
    List<Route> operations = new ArrayList<>();
    operations.addAll(new CampaignRoutes(shards, holders).routes());
    operations.addAll(new LedgerExport(shards, holders).routes());
    operations.addAll(new CustomerRoutes(holders).routes());
    EventRoutes eventRoutes = new EventRoutes(shards, events, clock);
    operations.addAll(eventRoutes.routes());
    CouponRoutes coupons = new CouponRoutes(shards, holders, eventRoutes, metrics, clock);
    operations.addAll(coupons.routes());
    operations.addAll(new MailingRoutes(shards, holders, coupons, metrics, clock).routes());
    operations.addAll(new QuoteRoutes(shards, holders, eventRoutes, clock).routes());
    operations.addAll(new TermsRoutes(shards, holders, eventRoutes, clock).routes());
    operations.addAll(new PreviewRoutes(shards, holders, clock).routes());
    operations.addAll(new OfferExport(shards, holders).routes());
    operations.addAll(new ReportRoutes(shards, holders, clock).routes());
    operations.addAll(new HealthRoutes(shards, metrics).routes());
    operations.add(Pages.openApi());
    HttpApi api = new HttpApi(settings, metrics, operations);
    api.listen();
    return api;
  }

  /** The port in use. When the setting was 0, this is the one that the system chose. */
  public int port() {
    return server.port();
  }

  /** Where other instances reach this one, as {@code host:port}. */
  public String advertisedAddress() {
    return settings.advertisedHost + ":" + port();
  }

  @Override
  public void close() {
    server.stop();
  }

  /** The routes that the OpenAPI document must describe. */
  List<Route> operations() {
    return operations;
  }

  private void listen() {
    try {
      server.start(settings.host, settings.port);
    } catch (JavalinException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new IllegalStateException(
          "Cannot serve HTTP on %s port %s: %s. Choose another http.port."
              .formatted(settings.host, settings.port, cause.getMessage()),
          e);
    }
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.http.compressionStrategy = CompressionStrategy.NONE;
    config.jetty.threadPool = new QueuedThreadPool(MAX_THREADS);
    config.jetty.modifyServer(jetty -> jetty.setErrorHandler(new MalformedRequests()));
    // Ids hold escaped slashes, dots and percent signs. That is safe here: no path names a file,
    // and the guard goes with the matched route, not with a prefix of the path.
    config.jetty.modifyHttpConfiguration(
        http -> {
          http.setUriCompliance(UriCompliance.UNSAFE);
          http.setRequestHeaderSize(MAX_HEAD_BYTES);
          http.setSendServerVersion(false);
        });
    config.jetty.modifyServletContextHandler(
        servlets -> servlets.getServletHandler().setDecodeAmbiguousURIs(true));
    for (Route route : routes) {
      config.routes.addHttpHandler(route.method(), route.path(), call -> serve(route, call));
      if (route.method().equals(HandlerType.GET)) {
        config.routes.head(route.path(), call -> serve(route, call));
      }
    }
    config.routes.exception(HttpResponseException.class, HttpApi::refuseUnrouted);
  }

  private void serve(Route route, Context call) {
    long start = System.nanoTime();
    Reply reply = answer(route, call);
    reply.sendTo(call);
    metrics.request(route.path(), reply.status, System.nanoTime() - start);
  }

  private Reply answer(Route route, Context call) {
    try {
      if (!route.open()) {
        guard.admit(call, route);
      }
      return route.answer().apply(new Request(call));
    } catch (Problem problem) {
      return Reply.of(problem);
    } catch (ShardUnavailableException e) {
      return Reply.of(new Problem(Code.RETRY, e.getMessage() + ". Retry in a moment."));
    } catch (RuntimeException e) {
      LOG.error("Could not answer {} {}", route.method(), route.path(), e);
      return Reply.of(
          new Problem(Code.INTERNAL_ERROR, "Ripple failed to answer. Its log has the cause."));
    }
  }

  private static void refuseUnrouted(HttpResponseException refusal, Context call) {
    String asked = call.req().getMethod() + " " + Problem.quote(call.path());
    Problem problem;
    if (refusal.getStatus() == Code.METHOD_NOT_ALLOWED.status) {
      String allowed = String.join(", ", refusal.getDetails().values());
      call.header("Allow", allowed);
      problem =
          new Problem(Code.METHOD_NOT_ALLOWED, asked + " is not allowed. Use " + allowed + ".");
    } else {
      problem =
          new Problem(
              Code.NOT_FOUND,
              asked + " is no route. /openapi.json lists them; write a slash in an id as %2F.");
    }
    Reply.of(problem).sendTo(call);
  }
}
