package dev.ripple.integration.harness;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.LoggerFactory;

/** What the services in this JVM log, until it is closed. */
public final class ServiceLog extends AppenderBase<ILoggingEvent> implements AutoCloseable {
  private final Logger logger = (Logger) LoggerFactory.getLogger("dev.ripple.service");
  private final Queue<String> lines = new ConcurrentLinkedQueue<>();

  public ServiceLog() {
    start();
    logger.addAppender(this);
  }

  /** The lines that name a topic of this market. */
  public List<String> of(TestMarket market) {
    return lines.stream().filter(line -> line.contains(market.topics().prefix())).toList();
  }

  @Override
  protected void append(ILoggingEvent line) {
    lines.add(line.getFormattedMessage());
  }

  @Override
  public void close() {
    logger.detachAppender(this);
  }
}
