package org.lanspan.lab.programs;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.jmdns.JmDNS;
import javax.jmdns.ServiceEvent;
import javax.jmdns.ServiceInfo;
import javax.jmdns.ServiceListener;
import org.lanspan.lab.Host;
import org.lanspan.lab.Program;
import org.lanspan.lab.Unchecked;
import org.slf4j.Logger;

/** JmDNS on a host, in a JVM of its own. */
public final class Jmdns {
  private Jmdns() {}

  /** Browses from that address, and logs as {@link Zeroconf#browse} does. */
  public static Program browse(Host host, String address, String... types) {
    String classPath =
        Stream.of(Jmdns.class, JmDNS.class, Logger.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .map(location -> Path.of(Unchecked.get(location::toURI)).toString())
            .collect(Collectors.joining(File.pathSeparator));
    Stream<String> command =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            classPath,
            Browser.class.getName(),
            address,
            host.name());
    return host.start("jmdns", Stream.concat(command, Stream.of(types)).toArray(String[]::new))
        .awaitLog("running");
  }

  /** The program that runs on the host. Its arguments: address, host name, types. */
  public static final class Browser implements ServiceListener {
    public static void main(String[] arguments) throws IOException, InterruptedException {
      JmDNS peer = JmDNS.create(InetAddress.getByName(arguments[0]), arguments[1] + "-jmdns");
      Stream.of(arguments)
          .skip(2)
          .forEach(type -> peer.addServiceListener(type + ".local.", new Browser()));
      System.out.println("running");
      new CountDownLatch(1).await();
    }

    @Override
    public void serviceAdded(ServiceEvent event) {
      event.getDNS().requestServiceInfo(event.getType(), event.getName());
    }

    @Override
    public void serviceRemoved(ServiceEvent event) {
      System.out.println("removed " + event.getName() + "." + event.getType());
    }

    @Override
    public void serviceResolved(ServiceEvent event) {
      ServiceInfo info = event.getInfo();
      System.out.printf(
          "resolved %s %s %d %s%n",
          info.getQualifiedName(),
          info.getServer(),
          info.getPort(),
          String.join(" ", info.getHostAddresses()));
    }
  }
}
