package org.lanspan.fuzz;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.lanspan.config.file.ConfigTarget;
import org.lanspan.config.file.MetatypeTarget;
import org.lanspan.config.file.SectionsTarget;
import org.lanspan.control.socket.ControlTarget;
import org.lanspan.dns.internal.UnicastTarget;
import org.lanspan.hncp.internal.AssignmentTarget;
import org.lanspan.llq.internal.LlqTarget;
import org.lanspan.proxy.internal.PrinterTxtTarget;
import org.lanspan.push.internal.PushServerTarget;
import org.lanspan.push.internal.watch.DiscoveryTarget;
import org.lanspan.push.internal.watch.PushClientTarget;
import org.lanspan.reactor.internal.stream.FramingTarget;
import org.lanspan.reactor.internal.stream.TlsHelloTarget;
import org.lanspan.reactor.internal.stream.TlsRecordsTarget;
import org.lanspan.relay.client.internal.RelayClientTarget;
import org.lanspan.relay.server.internal.RelayServerTarget;
import org.lanspan.sleep.internal.FrameTarget;
import org.lanspan.sleep.internal.ProofsTarget;
import org.lanspan.srp.internal.JournalTarget;
import org.lanspan.srp.internal.UpdateTarget;
import org.lanspan.srp.internal.client.RequesterTarget;
import org.lanspan.update.internal.JarTarget;
import org.lanspan.update.overlay.ManifestHeaderTarget;
import org.lanspan.update.overlay.OverlayTarget;

/**
 * Lists every fuzz target by name. One that needs a bundle's internals lies in that bundle's
 * package.
 */
final class FuzzTargets {
  private static final Map<String, Supplier<FuzzTarget>> ALL = new LinkedHashMap<>();

  static {
    ALL.put("mdns-reader", MdnsReaderTarget::new);
    ALL.put("mdns-engine", MdnsEngineTarget::new);
    ALL.put("unicast", UnicastTarget::new);
    ALL.put("framing", FramingTarget::new);
    ALL.put("tls-hello", TlsHelloTarget::new);
    ALL.put("tls-records", TlsRecordsTarget::new);
    ALL.put("printer-txt", PrinterTxtTarget::new);
    ALL.put("push-server", PushServerTarget::new);
    ALL.put("push-client", PushClientTarget::new);
    ALL.put("push-discovery", DiscoveryTarget::new);
    ALL.put("relay-server", RelayServerTarget::new);
    ALL.put("relay-client", RelayClientTarget::new);
    ALL.put("llq", LlqTarget::new);
    ALL.put("srp-update", UpdateTarget::new);
    ALL.put("srp-register", RequesterTarget::new);
    ALL.put("srp-journal", JournalTarget::new);
    ALL.put("config", ConfigTarget::new);
    ALL.put("config-sections", SectionsTarget::new);
    ALL.put("metatype", MetatypeTarget::new);
    ALL.put("text", TextTarget::new);
    ALL.put("jar", JarTarget::new);
    ALL.put("manifest-header", ManifestHeaderTarget::new);
    ALL.put("overlay", OverlayTarget::new);
    ALL.put("hncp", AssignmentTarget::new);
    ALL.put("sleep-proofs", ProofsTarget::new);
    ALL.put("sleep-frames", FrameTarget::new);
    ALL.put("pem", PemTarget::new);
    ALL.put("key-file", KeyFileTarget::new);
    ALL.put("control", ControlTarget::new);
    ALL.put("http", HttpTarget::new);
  }

  private FuzzTargets() {}

  static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  static FuzzTarget named(String name) {
    return ALL.get(name).get();
  }
}
