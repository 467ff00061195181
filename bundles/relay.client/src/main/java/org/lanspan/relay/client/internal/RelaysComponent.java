package org.lanspan.relay.client.internal;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.stream.Identity;
import org.lanspan.api.stream.Tls;
import org.lanspan.api.stream.TlsStreams;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Holds the {@link RelayConnections} that all relayed links share, and gives them this instance's
 * TLS identity.
 */
@Component(
    immediate = true,
    service = {RelaysComponent.class, StatusSource.class})
public final class RelaysComponent implements StatusSource {
  final RelayConnections relays;

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  private volatile @Nullable Identity identity;

  @Activate
  public RelaysComponent(@Reference EventLoop loop, @Reference TlsStreams tls) {
    relays =
        new RelayConnections(
            loop,
            new SplittableRandom(),
            target -> tls.with(new Tls(this::credentials, target.trust(), Tls.Version.TLS_1_3)));
  }

  @Override
  public List<StatusItem> status() {
    return relays.status();
  }

  private Identity.Credentials credentials() throws IOException {
    Identity own = identity;
    if (own == null) {
      throw new IOException("the identity bundle is not running");
    }
    return own.credentials();
  }
}
