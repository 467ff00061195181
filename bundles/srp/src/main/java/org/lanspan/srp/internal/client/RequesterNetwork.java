package org.lanspan.srp.internal.client;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.function.Function;
import org.lanspan.api.net.Addresses;
import org.xbill.DNS.Message;

/** The SRP requester's DNS exchanges and clock, as an interface so that tests can replace them. */
public interface RequesterNetwork {
  /** A DNS server. */
  record Server(InetSocketAddress address, boolean tls) {
    @Override
    public String toString() {
      return Addresses.text(address) + (tls ? " over TLS" : "");
    }
  }

  /** Connects, sends the request made for this end's address, and gives its response. */
  Message exchange(Server server, Function<InetAddress, byte[]> request)
      throws IOException, InterruptedException;

  Instant now();

  void sleep(long millis) throws InterruptedException;
}
