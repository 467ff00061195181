package org.lanspan.update.internal;

import static org.lanspan.api.control.ControlCommand.DONE;
import static org.lanspan.api.control.ControlCommand.FAILED;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Json;
import org.lanspan.api.control.Table;
import org.lanspan.update.overlay.BundleJar;
import org.lanspan.update.overlay.OverlayFolder;
import org.lanspan.update.overlay.OverlayIndex;
import org.lanspan.update.overlay.ShippedBundles;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;

/**
 * Runs {@code bundle list}, {@code start}, {@code stop} and {@code check}, which change no stored
 * update.
 */
record BundleStateCommands(BundleContext framework) {
  /** Without any of these, no command could start it again. */
  private static final Set<String> INDISPENSABLE =
      Set.of(
          "org.lanspan.control",
          "org.lanspan.update",
          "org.apache.felix.scr",
          "org.apache.felix.configadmin");

  OverlayIndex index() throws IOException {
    String state = framework.getProperty(ControlCommand.STATE_FOLDER);
    boolean overlaid = state != null && framework.getProperty(ShippedBundles.FOLDER) != null;
    return overlaid ? new OverlayFolder(Path.of(state)).read() : OverlayIndex.EMPTY;
  }

  int list(Invocation call) throws IOException {
    OverlayIndex index = index();
    String folder = framework.getProperty(ShippedBundles.FOLDER);
    Map<String, BundleJar> shipped =
        folder == null ? Map.of() : ShippedBundles.in(Path.of(folder)).bundles();
    Table table = new Table().row("NAME", "VERSION", "STATE", "FROM", "ROLLBACK");
    List<Json> rows = new ArrayList<>();
    for (Bundle bundle : BundleSwap.installed(framework).values()) {
      String name = bundle.getSymbolicName();
      List<OverlayIndex.Entry> history = index.history(name);
      BundleJar original = shipped.get(name);
      String rollback =
          switch (history.size()) {
            case 0 -> "";
            case 1 -> original == null ? "none" : original.version().toString();
            default -> history.get(history.size() - 2).version().toString();
          };
      String version = bundle.getVersion().toString();
      String from = history.isEmpty() ? "firmware" : "update";
      table.row(name, version, state(bundle), from, rollback);
      Json row = new Json().with("name", name).with("version", version);
      rows.add(row.with("state", state(bundle)).with("from", from).with("rollback", rollback));
    }
    if (call.json()) {
      call.print(new Json().with("bundles", rows).with("dropped", index.dropped()).toString());
    } else {
      table.lines().forEach(call::print);
      index.dropped().forEach(note -> call.print("dropped " + note));
    }
    return DONE;
  }

  int start(Invocation call) throws UpdateRefusedException, BundleException {
    Bundle bundle = named(call);
    bundle.start();
    return report(call, bundle);
  }

  int stop(Invocation call) throws UpdateRefusedException, BundleException {
    Bundle bundle = named(call);
    if (INDISPENSABLE.contains(bundle.getSymbolicName())) {
      throw new UpdateRefusedException(
          bundle.getSymbolicName() + " stays: the commands need it to start it again");
    }
    bundle.stop();
    return report(call, bundle);
  }

  /** The launcher runs this before it marks an updated set as proven. */
  int check(Invocation call) {
    HealthSnapshot health = HealthSnapshot.of(framework);
    List<String> faults = new ArrayList<>(health.failed());
    health.waiting().stream().filter(HealthSnapshot.LOOP_IS_STUCK::equals).forEach(faults::add);
    faults.forEach(call::error);
    return faults.isEmpty() ? DONE : FAILED;
  }

  private Bundle named(Invocation call) throws UpdateRefusedException {
    Map<String, Bundle> bundles = BundleSwap.installed(framework);
    String typed = String.join(" ", call.arguments());
    Bundle bundle = bundles.get(UpdateMessages.fullName(typed, bundles.keySet()));
    if (bundle == null) {
      throw new UpdateRefusedException(
          "there is no bundle '" + typed + "'; `bundle list` names them");
    }
    return bundle;
  }

  private static int report(Invocation call, Bundle bundle) {
    String name = bundle.getSymbolicName();
    call.print(
        call.json()
            ? new Json().with("name", name).with("state", state(bundle)).toString()
            : name + " is " + state(bundle));
    return DONE;
  }

  private static String state(Bundle bundle) {
    return bundle.getState() == Bundle.ACTIVE ? "active" : "stopped";
  }
}
