package org.lanspan.api.link;

import java.util.Map;

/**
 * The base of the services that exist once for each link. Services belong together when their names
 * are equal.
 */
public interface LinkService {
  /** The factory PID whose configurations describe links. Several bundles read each of them. */
  String FACTORY_PID = "org.lanspan.link";

  /** The link's name. It never changes, and any thread may ask. */
  String linkName();

  /** The name that a link's configuration gives: {@code iot} for {@code org.lanspan.link~iot}. */
  static String nameIn(Map<String, ?> configuration) {
    String pid = String.valueOf(configuration.get("service.pid"));
    return pid.startsWith(FACTORY_PID) ? pid.substring(FACTORY_PID.length() + 1) : pid;
  }
}
