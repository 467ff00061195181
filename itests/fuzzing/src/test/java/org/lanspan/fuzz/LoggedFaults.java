package org.lanspan.fuzz;

import java.util.ArrayList;
import java.util.List;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * Replaces the log while fuzzing. An unchecked exception that the product catches and logs is a
 * finding.
 */
public final class LoggedFaults implements SLF4JServiceProvider {
  private static final List<Throwable> FAULTS = new ArrayList<>();

  static void check() {
    if (!FAULTS.isEmpty()) {
      throw new AssertionError("a fault was caught and logged", FAULTS.remove(0));
    }
  }

  @Override
  public ILoggerFactory getLoggerFactory() {
    return name -> new Log();
  }

  @Override
  public IMarkerFactory getMarkerFactory() {
    return new BasicMarkerFactory();
  }

  @Override
  public MDCAdapter getMDCAdapter() {
    return new NOPMDCAdapter();
  }

  @Override
  public String getRequestedApiVersion() {
    return "2.0";
  }

  @Override
  public void initialize() {}

  private static final class Log extends LegacyAbstractLogger {
    @Override
    public boolean isTraceEnabled() {
      return false;
    }

    @Override
    public boolean isDebugEnabled() {
      return false;
    }

    @Override
    public boolean isInfoEnabled() {
      return false;
    }

    @Override
    public boolean isWarnEnabled() {
      return true;
    }

    @Override
    public boolean isErrorEnabled() {
      return true;
    }

    @Override
    protected String getFullyQualifiedCallerName() {
      return Log.class.getName();
    }

    @Override
    protected void handleNormalizedLoggingCall(
        Level level, Marker marker, String pattern, Object[] arguments, Throwable cause) {
      if (cause instanceof RuntimeException || cause instanceof Error) {
        FAULTS.add(cause);
      }
    }
  }
}
