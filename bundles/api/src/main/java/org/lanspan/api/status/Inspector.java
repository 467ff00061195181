package org.lanspan.api.status;

import java.util.List;
import org.lanspan.api.control.Json;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Gives the status page its status items, its table of services and its answers to {@code why}.
 * Each call blocks, so none is made on the loop.
 */
@ProviderType
public interface Inspector {
  /** The items of every {@link StatusSource} and of the container, merged and in order. */
  List<StatusItem> items() throws InterruptedException;

  /** The services that are known now, and who sees each. Nothing is asked. */
  Json services() throws InterruptedException;

  /** Asks every link for its services, which takes some seconds. */
  void survey() throws InterruptedException;

  /**
   * Asks the links, and explains whether a client sees the services of that name.
   *
   * @param from the client's address, or a link's name
   * @throws IllegalArgumentException with what is wrong with either
   */
  Json why(String name, String from) throws InterruptedException;
}
