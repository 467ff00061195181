package org.lanspan.common.osgi;

import java.nio.file.Path;
import org.lanspan.api.control.ControlCommand;
import org.osgi.framework.BundleContext;

/** Finds the folder in which a bundle keeps what must outlast a restart. */
public final class StateFolders {
  private StateFolders() {}

  /** An OSGi container that names no state folder has its own storage for each bundle. */
  public static Path of(BundleContext context) {
    String named = context.getProperty(ControlCommand.STATE_FOLDER);
    return named == null ? context.getDataFile("").toPath() : Path.of(named);
  }
}
