package org.lanspan.runtime.log;

import java.util.Locale;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * Provides slf4j with the one-line loggers. The start script names this class. {@code LANSPAN_LOG}
 * sets the level.
 */
public final class LineLogProvider implements SLF4JServiceProvider {
  /** The system property that gives the level if {@code LANSPAN_LOG} does not. */
  public static final String DEFAULT_LEVEL = "org.lanspan.log";

  private final LogLines lines = LogLines.onStandardError();
  private final IMarkerFactory markers = new BasicMarkerFactory();
  private final MDCAdapter context = new NOPMDCAdapter();
  private final Level level =
      level(System.getenv().getOrDefault("LANSPAN_LOG", System.getProperty(DEFAULT_LEVEL, "")));

  @Override
  public ILoggerFactory getLoggerFactory() {
    return name -> new LineLogger(name, level, lines);
  }

  @Override
  public IMarkerFactory getMarkerFactory() {
    return markers;
  }

  @Override
  public MDCAdapter getMDCAdapter() {
    return context;
  }

  @Override
  public String getRequestedApiVersion() {
    return "2.0";
  }

  @Override
  public void initialize() {}

  private static Level level(String name) {
    try {
      return name.isEmpty() ? Level.INFO : Level.valueOf(name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      System.err.println(
          "lanspan: LANSPAN_LOG is not error, warn, info, debug or trace; using info");
      return Level.INFO;
    }
  }
}
