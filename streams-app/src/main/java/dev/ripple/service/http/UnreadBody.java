package dev.ripple.service.http;

import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.io.EndPoint;

/**
 * Throws away what is left of a refused request. Many clients read nothing until they have written
 * everything, and would see a broken pipe instead of the reason.
 */
final class UnreadBody {
  private static final long MOST_BYTES = 256 << 20;
  private static final long LONGEST_SILENCE_MILLIS = 2000;
  private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(30);

  private UnreadBody() {}

  static boolean isAnnounced(Context call) {
    return call.req().getContentLengthLong() > 0 || call.header("Transfer-Encoding") != null;
  }

  static void discard(Context call) {
    long declared = call.req().getContentLengthLong();
    // A client that expects "100 Continue" already awaits an answer. Reading would make it send.
    if (!isAnnounced(call) || declared > MOST_BYTES || call.header("Expect") != null) {
      return;
    }
    EndPoint socket =
        ServletContextRequest.getServletContextRequest(call.req())
            .getConnectionMetaData()
            .getConnection()
            .getEndPoint();
    long usualTimeout = socket.getIdleTimeout();
    socket.setIdleTimeout(LONGEST_SILENCE_MILLIS);
    try {
      discard(call.req().getInputStream());
    } catch (IOException silent) {
      // The client has stopped writing, so it can read the answer, or has disconnected.
    } finally {
      socket.setIdleTimeout(usualTimeout);
    }
  }

  private static void discard(InputStream body) throws IOException {
    byte[] buffer = new byte[16 << 10];
    long start = System.nanoTime();
    long discarded = 0;
    while (discarded < MOST_BYTES && System.nanoTime() - start < LONGEST_NANOS) {
      int read = body.read(buffer);
      if (read < 0) {
        return;
      }
      discarded += read;
    }
  }
}
