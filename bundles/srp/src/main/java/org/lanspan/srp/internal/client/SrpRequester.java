package org.lanspan.srp.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.crypto.SigningKey;
import org.lanspan.srp.internal.client.RequesterNetwork.Server;
import org.lanspan.srp.internal.registry.LeaseOption;
import org.lanspan.wire.Names;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;

/**
 * The SRP requester (RFC 9665 §3.2): registers a device, renames it on conflict, refreshes its
 * lease and removes it.
 */
public final class SrpRequester {
  static final long KEY_LEASE_SECONDS = 14 * 86_400;

  private static final int MAX_RENAMES = 32;
  private static final int MAX_START_DELAY_MILLIS = 3000;
  private static final long MAX_RETRY_MILLIS = 60_000;

  /** Where to register: the servers are tried in turn. */
  record Target(Name zone, List<Server> servers) {}

  /** Asked again after each failure, since the network may have changed. */
  public interface Locator {
    Target locate() throws IOException, InterruptedException;
  }

  /** The registrar has refused the update, so trying again is of no use. */
  static final class Refused extends IOException {
    Refused(String reason) {
      super(reason);
    }
  }

  private final RequesterNetwork network;
  private final Locator locator;
  private final SigningKey key;
  private final DeviceDescription wanted;
  private final LeaseOption lease;
  private final Random random;
  private final Consumer<String> results;
  private int hostNumber = 1;
  private int instanceNumber = 1;
  private @Nullable Target target;
  private @Nullable Server server;
  private String reported = "";

  public SrpRequester(
      RequesterNetwork network,
      Locator locator,
      SigningKey key,
      DeviceDescription wanted,
      long leaseSeconds,
      Random random,
      Consumer<String> results) {
    this.network = network;
    this.locator = locator;
    this.key = key;
    this.wanted = wanted;
    this.lease = new LeaseOption(leaseSeconds, Math.max(leaseSeconds, KEY_LEASE_SECONDS), true);
    this.random = random;
    this.results = results;
  }

  /** Refreshes until interrupted. Only a refusal of the first registration ends it otherwise. */
  public void keepRegistered(Consumer<String> warnings) throws Refused, InterruptedException {
    long retryMillis = 1000;
    boolean accepted = false;
    // So that devices do not all come at once after a power cut (RFC 9664 §4.2).
    network.sleep(random.nextInt(MAX_START_DELAY_MILLIS + 1));
    while (true) {
      try {
        Instant began = network.now();
        // At 80 to 85% of the lease (RFC 9664 §5.2), counted from the sending (RFC 9665 §5.1).
        long waitMillis = register(retryMillis > 1000 || !accepted) * (800 + random.nextInt(51));
        accepted = true;
        retryMillis = 1000;
        long took = Math.max(0, Duration.between(began, network.now()).toMillis());
        network.sleep(Math.max(waitMillis / 10, waitMillis - took));
      } catch (IOException e) {
        if (e instanceof Refused refused && !accepted) {
          throw refused;
        }
        warnings.accept(e.getMessage() + "; trying again in " + retryMillis / 1000 + " s");
        reported = "";
        network.sleep(retryMillis + random.nextInt(250));
        retryMillis = Math.min(2 * retryMillis, MAX_RETRY_MILLIS);
      }
    }
  }

  /** Gives the granted lease, in seconds. */
  public long register(boolean locate) throws IOException, InterruptedException {
    Target where = locate || target == null ? locator.locate() : target;
    target = where;
    for (int renames = 0; renames < MAX_RENAMES; renames++) {
      DeviceDescription device = wanted.renamed(hostNumber, instanceNumber);
      Message response = send(where, device, lease);
      if (response.getRcode() != Rcode.YXDOMAIN) {
        long granted = granted(response);
        report(where, device, granted);
        return granted;
      }
      // The response does not say which name is taken, but an update of the host alone does.
      if (device.service().isEmpty()
          || send(where, device.withoutService(), lease).getRcode() == Rcode.YXDOMAIN) {
        hostNumber++;
      } else {
        instanceNumber++;
      }
    }
    throw new Refused("every name tried is taken; choose another");
  }

  /** Removes whatever may have been registered. The key keeps its names (RFC 9665 §3.2.5.5.1). */
  public void remove() throws IOException, InterruptedException {
    if (target != null && server != null) {
      Target where = new Target(target.zone(), List.of(server));
      DeviceDescription device = wanted.renamed(hostNumber, instanceNumber);
      if (send(where, device, new LeaseOption(0, lease.keyLease(), true)).getRcode()
          == Rcode.NOERROR) {
        results.accept(
            "removed " + Names.text(new UpdateWriter(where.zone(), key).inZone(device.host())));
      }
    }
  }

  /** Gives a response of NOERROR or YXDOMAIN. */
  private Message send(Target where, DeviceDescription device, LeaseOption asked)
      throws IOException, InterruptedException {
    UpdateWriter writer = new UpdateWriter(where.zone(), key);
    IOException failure = new IOException("no registrar is known");
    for (Server next : where.servers()) {
      Message response;
      try {
        response =
            network.exchange(
                next,
                local -> {
                  server = next;
                  return writer.write(random.nextInt(1 << 16), device, local, asked, network.now());
                });
      } catch (IOException e) {
        failure = e;
        continue;
      } catch (IllegalArgumentException tooLong) {
        // The zone may be the network's choice, and a later one may do.
        throw new Refused(String.valueOf(tooLong.getMessage()));
      }
      int rcode = response.getRcode();
      if (rcode == Rcode.NOERROR || rcode == Rcode.YXDOMAIN) {
        return response;
      }
      String reason = next + " answered " + Rcode.string(rcode) + explanation(response);
      throw rcode == Rcode.SERVFAIL ? new IOException(reason) : new Refused(reason);
    }
    throw failure;
  }

  /** A server that knows nothing of leases is taken to have granted ours (RFC 9664 §4.2). */
  private long granted(Message response) throws IOException {
    List<EDNSOption> options = options(response, LeaseOption.CODE);
    if (options.isEmpty()) {
      return lease.lease();
    }
    byte[] option = options.get(0).toWire();
    return Math.max(1, LeaseOption.read(Arrays.copyOfRange(option, 4, option.length)).lease());
  }

  private void report(Target where, DeviceDescription device, long granted) {
    UpdateWriter names = new UpdateWriter(where.zone(), key);
    String service =
        device.service().map(s -> Names.text(names.inZone(s.instance())) + " on ").orElse("");
    String host = Names.text(names.inZone(device.host()));
    String line = "registered " + service + host + " with " + server + " for " + granted + " s";
    if (!line.equals(reported)) {
      reported = line;
      results.accept(line);
    }
  }

  private static String explanation(Message response) {
    for (EDNSOption option : options(response, EDNSOption.Code.EDNS_EXTENDED_ERROR)) {
      if (option instanceof ExtendedErrorCodeOption error && error.getText() != null) {
        return ": " + SafeText.of(error.getText().getBytes(UTF_8));
      }
    }
    return response.getRcode() == Rcode.NOTIMP ? ": it is not an SRP registrar" : "";
  }

  private static List<EDNSOption> options(Message response, int code) {
    return response.getOPT() == null ? List.of() : response.getOPT().getOptions(code);
  }
}
