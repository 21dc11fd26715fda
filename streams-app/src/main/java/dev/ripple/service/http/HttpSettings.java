package dev.ripple.service.http;

import static org.apache.kafka.common.config.ConfigDef.Importance.LOW;
import static org.apache.kafka.common.config.ConfigDef.Range.between;
import static org.apache.kafka.common.config.ConfigDef.Type.INT;
import static org.apache.kafka.common.config.ConfigDef.Type.LIST;
import static org.apache.kafka.common.config.ConfigDef.Type.PASSWORD;
import static org.apache.kafka.common.config.ConfigDef.Type.STRING;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/** The checked {@code http.*} settings. Not a record, whose text would show the token. */
public final class HttpSettings {
  private static final String HOST = "http.host";
  private static final String PORT = "http.port";
  private static final String TOKEN = "http.token";
  private static final String CHECKOUT_TOKEN = "http.checkout.token";
  private static final String READ_TOKEN = "http.read.token";
  private static final String ADVERTISED_HOST = "http.advertised.host";
  private static final String ALLOWED_HOSTS = "http.allowed.hosts";

  private static final ConfigDef DEFINITION =
      new ConfigDef()
          .define(HOST, STRING, "127.0.0.1", new ConfigDef.NonEmptyString(), LOW, "")
          .define(PORT, INT, 8080, between(0, 65_535), LOW, "")
          .define(TOKEN, PASSWORD, "", LOW, "")
          .define(CHECKOUT_TOKEN, PASSWORD, "", LOW, "")
          .define(READ_TOKEN, PASSWORD, "", LOW, "")
          .define(ADVERTISED_HOST, STRING, "", LOW, "")
          .define(ALLOWED_HOSTS, LIST, "", LOW, "");

  private static final Pattern USABLE_TOKEN = Pattern.compile("[!-~]+");
  private static final Pattern HOST_NAME = Pattern.compile("[a-z0-9._-]+|\\[[0-9a-f:.]+]");

  final String host;
  final int port;
  public final @Nullable String token;
  final @Nullable String checkoutToken;
  final @Nullable String readToken;

  /** The name by which other instances reach this one, as it stands in a URL. */
  final String advertisedHost;

  /** Further names under which the API is served, by a reverse proxy for one. */
  final Set<String> allowedHosts;

  /** Off loopback the names that lead here are unknown, unless they are listed. */
  final boolean checksHost;

  private HttpSettings(AbstractConfig settings) {
    host = settings.getString(HOST);
    port = settings.getInt(PORT);
    token = token(settings, TOKEN);
    checkoutToken = token(settings, CHECKOUT_TOKEN);
    readToken = token(settings, READ_TOKEN);
    List<String> tokens =
        Stream.of(token, checkoutToken, readToken).filter(Objects::nonNull).toList();
    if (token == null && !tokens.isEmpty()) {
      throw new IllegalArgumentException(
          "%s needs %s too: without that, no caller is asked for a token."
              .formatted(checkoutToken == null ? READ_TOKEN : CHECKOUT_TOKEN, TOKEN));
    }
    if (Set.copyOf(tokens).size() < tokens.size()) {
      throw new IllegalArgumentException(
          "%s, %s and %s must differ, since each grants other rights."
              .formatted(TOKEN, CHECKOUT_TOKEN, READ_TOKEN));
    }
    InetAddress address = resolve(host);
    if (token == null && !address.isLoopbackAddress()) {
      throw new IllegalArgumentException(
          "%s is %s, which other machines can reach, and %s is not set. Set a token, or listen on 127.0.0.1."
              .formatted(HOST, host, TOKEN));
    }

    String advertised = settings.getString(ADVERTISED_HOST);
    if (advertised.isEmpty()) {
      advertised = address.isAnyLocalAddress() ? ownAddress() : host;
    }
    advertisedHost = hostName(ADVERTISED_HOST, advertised);
    allowedHosts =
        settings.getList(ALLOWED_HOSTS).stream()
            .filter(name -> !name.isBlank())
            .map(name -> hostName(ALLOWED_HOSTS, name))
            .collect(Collectors.toUnmodifiableSet());
    checksHost = address.isLoopbackAddress() || !allowedHosts.isEmpty();
  }

  /** What callers must send, or null if the API is open. */
  public @Nullable String token() {
    return token;
  }

  /** Whether {@link #from} reads the setting. */
  public static boolean isSetting(String name) {
    return DEFINITION.names().contains(name);
  }

  /** Reads its own settings and ignores others. A refusal names the setting that is wrong. */
  public static HttpSettings from(Map<String, String> settings) {
    return new HttpSettings(
        new AbstractConfig(DEFINITION, DEFINITION.parse(settings), /* doLog= */ false));
  }

  private static @Nullable String token(AbstractConfig settings, String name) {
    String token = settings.getPassword(name).value();
    if (!token.isEmpty() && !USABLE_TOKEN.matcher(token).matches()) {
      throw new IllegalArgumentException(
          name + " must be printable ASCII without spaces, since it travels in a header.");
    }
    return token.isEmpty() ? null : token;
  }

  private static String hostName(String setting, String text) {
    boolean bareIpv6 = !text.startsWith("[") && text.indexOf(':') != text.lastIndexOf(':');
    String name = (bareIpv6 ? "[" + text + "]" : text).toLowerCase(Locale.ROOT);
    if (!HOST_NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "%s holds \"%s\". Give a host name or address, with no scheme or port."
              .formatted(setting, text));
    }
    return name;
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(HOST + " is \"" + host + "\", an unknown host.", e);
    }
  }

  private static String ownAddress() {
    try {
      return InetAddress.getLocalHost().getHostAddress();
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(
          "This machine's name does not resolve. Set " + ADVERTISED_HOST + ".", e);
    }
  }
}
