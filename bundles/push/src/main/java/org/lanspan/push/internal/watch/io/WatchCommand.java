package org.lanspan.push.internal.watch.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.stream.StreamOptions;
import org.lanspan.api.stream.Streams;
import org.lanspan.api.stream.Tls;
import org.lanspan.api.stream.TlsStreams;
import org.lanspan.push.internal.watch.PushServerDiscovery;
import org.lanspan.push.internal.watch.PushSubscriber;
import org.lanspan.push.internal.watch.ServerTrust;
import org.lanspan.push.internal.watch.WatchOptions;
import org.lanspan.wire.Names;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** {@code lanspan watch}: subscribes to a name by DNS Push and prints the changes. */
@Component
@CommandSyntax(
    name = "watch",
    operands = "NAME [TYPE]",
    summary = "Subscribe by DNS Push, and print changes as they come",
    standalone = true,
    flags = {
      "[--server HOST[:PORT]]: The Push server, in place of looking for it",
      "[--resolver ADDR[:PORT]]: Where to look; default /etc/resolv.conf",
      "[--certificate FILE]: Accept only the key of this certificate",
      "[--ca FILE]: Accept certificates from these issuers",
      "[--count N]: Exit after this many changes"
    })
public final class WatchCommand implements ControlCommand {
  private static final StreamOptions STREAM = new StreamOptions(16 * 1024, 10_000);

  private final EventLoop loop;
  private final TlsStreams tls;
  private final Optional<Path> state;

  @Activate
  public WatchCommand(@Reference EventLoop loop, @Reference TlsStreams tls, BundleContext context) {
    this.loop = loop;
    this.tls = tls;
    state = Optional.ofNullable(context.getProperty(STATE_FOLDER)).map(Path::of);
  }

  @Override
  public String name() {
    return "watch";
  }

  @Override
  public int run(Invocation call) throws InterruptedException {
    WatchOptions options;
    ServerTrust trust;
    try {
      options = WatchOptions.of(call);
      trust = ServerTrust.of(options, state);
    } catch (IllegalArgumentException | IOException e) {
      call.error("lanspan: " + e.getMessage());
      return WRONG_USAGE;
    }
    WatchOutput output = new WatchOutput(call, options);
    PushSubscriber.ServerFinder finder =
        (found, failed) -> output.execute(() -> find(options, trust, found, failed));
    PushSubscriber watch = new PushSubscriber(loop, options.name(), options.type(), finder, output);
    loop.execute(watch::start);
    try {
      return output.run();
    } finally {
      loop.run(watch::stop);
    }
  }

  private void find(
      WatchOptions options,
      ServerTrust trust,
      Consumer<List<PushSubscriber.Server>> found,
      Consumer<String> failed) {
    try {
      List<PushSubscriber.Server> servers = new ArrayList<>();
      for (PushServerDiscovery.Target target : targets(options)) {
        Streams streams = tls.with(Tls.client(trust.of(target)));
        servers.add(
            new PushSubscriber.Server(
                target.address(), handler -> streams.connect(target.address(), STREAM, handler)));
      }
      loop.execute(() -> found.accept(servers));
    } catch (IOException e) {
      loop.execute(() -> failed.accept(String.valueOf(e.getMessage())));
    }
  }

  private static List<PushServerDiscovery.Target> targets(WatchOptions options) throws IOException {
    WatchOptions.HostAndPort server = options.server().orElse(null);
    if (server != null && server.isAddress()) {
      return List.of(new PushServerDiscovery.Target(server.host(), server.address()));
    }
    UdpResolvers resolvers =
        options.resolver().isPresent()
            ? new UdpResolvers(List.of(options.resolver().get()))
            : UdpResolvers.listedIn(Path.of("/etc/resolv.conf"));
    PushServerDiscovery discovery = new PushServerDiscovery(resolvers, new Random());
    if (server == null) {
      return discovery.serversOf(options.name());
    }
    List<PushServerDiscovery.Target> targets =
        discovery.at(Names.parse(server.host()), server.port());
    if (targets.isEmpty()) {
      throw new IOException(server.host() + " has no address");
    }
    return targets;
  }
}
