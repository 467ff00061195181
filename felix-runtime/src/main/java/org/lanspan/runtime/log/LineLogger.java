package org.lanspan.runtime.log;

import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/**
 * Formats a log event as {@code LEVEL bundle: message}. Whatever collects the log adds the time.
 */
final class LineLogger extends LegacyAbstractLogger {
  private static final String OURS = "org.lanspan.";
  private static final int MAX_CAUSES = 4;

  private final String source;
  private final Level threshold;
  private final LogLines lines;

  LineLogger(String name, Level threshold, LogLines lines) {
    this.name = name;
    this.lines = lines;
    boolean ours = name.startsWith(OURS);
    source = ours ? name.substring(OURS.length()).split("\\.", 2)[0] : name;
    // What a library thinks worth noting is rarely so for an operator.
    this.threshold = !ours && threshold == Level.INFO ? Level.WARN : threshold;
  }

  @Override
  public boolean isTraceEnabled() {
    return shows(Level.TRACE);
  }

  @Override
  public boolean isDebugEnabled() {
    return shows(Level.DEBUG);
  }

  @Override
  public boolean isInfoEnabled() {
    return shows(Level.INFO);
  }

  @Override
  public boolean isWarnEnabled() {
    return shows(Level.WARN);
  }

  @Override
  public boolean isErrorEnabled() {
    return true;
  }

  @Override
  protected @Nullable String getFullyQualifiedCallerName() {
    return null;
  }

  @Override
  protected void handleNormalizedLoggingCall(
      Level level,
      @Nullable Marker marker,
      String pattern,
      Object @Nullable [] arguments,
      @Nullable Throwable thrown) {
    lines.write(
        () -> {
          String message = MessageFormatter.basicArrayFormat(pattern, arguments);
          return level + " " + source + ": " + message + causes(thrown);
        });
  }

  private boolean shows(Level level) {
    return level.toInt() >= threshold.toInt();
  }

  /** Each exception in the chain, with the nearest place in our own code. */
  private static String causes(@Nullable Throwable thrown) {
    StringBuilder text = new StringBuilder();
    Throwable cause = thrown;
    for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
      text.append(": ").append(cause);
      for (StackTraceElement frame : cause.getStackTrace()) {
        if (frame.getClassName().startsWith(OURS)) {
          text.append(" (").append(frame.getFileName()).append(':');
          text.append(frame.getLineNumber()).append(')');
          break;
        }
      }
      cause = cause.getCause();
    }
    return text.toString();
  }
}
