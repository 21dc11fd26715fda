package dev.ripple.service.http;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One operation of the API.
 *
 * @param path as in the OpenAPI document, with parameters in braces
 * @param open whether it holds no data, and so needs no token
 * @param readOnly whether it changes nothing, so that the token for reading may call it
 * @param forCheckout which of its calls the checkout token may make
 */
public record Route(
    HandlerType method,
    String path,
    boolean open,
    boolean readOnly,
    Predicate<Context> forCheckout,
    Function<Request, Reply> answer) {
  public static Route get(String path, Function<Request, Reply> answer) {
    return new Route(HandlerType.GET, path, false, true, call -> false, answer);
  }

  public static Route post(
      String path, Predicate<Context> forCheckout, Function<Request, Reply> answer) {
    return new Route(HandlerType.POST, path, false, false, forCheckout, answer);
  }

  /** A question that needs a body, and so is a POST. */
  public static Route query(String path, Function<Request, Reply> answer) {
    return new Route(HandlerType.POST, path, false, true, call -> false, answer);
  }

  /** A POST that a checkout may make. */
  public static Route checkout(String path, Function<Request, Reply> answer) {
    return post(path, call -> true, answer);
  }

  public static Route open(String path, Function<Request, Reply> answer) {
    return new Route(HandlerType.GET, path, true, true, call -> true, answer);
  }

  public Route answeredBy(Function<Request, Reply> other) {
    return new Route(method, path, open, readOnly, forCheckout, other);
  }
}
