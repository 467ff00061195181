package org.lanspan.lab.packaging;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Program;
import org.lanspan.lab.Unchecked;

/**
 * A host's root that has one program, a static busybox, and no library. The scripts in {@code
 * src/test/openwrt} stand in for OpenWrt's, and this class plays opkg and procd.
 */
final class BusyboxRoot {
  static final String MACHINE = BuiltPackages.output("uname", "-m").strip();

  private static final String MAKE =
      """
      set -e
      mkdir "$1" && cd "$1"
      mkdir -p bin sbin dev proc etc/rc.d etc/config usr/lib tmp/etc tmp/run tmp/shm tmp/netifd
      cp -r "$3"/. . && chmod -R a+rX .
      chmod 1777 tmp tmp/shm && ln -s tmp var && ln -s /tmp/shm dev/shm
      cp "$2" bin/busybox
      for applet in $(bin/busybox --list); do [ -e "bin/$applet" ] || ln -s busybox "bin/$applet"; done
      for device in null random urandom; do
        : >dev/$device && mount --bind /dev/$device dev/$device
      done
      mount -t proc proc proc
      echo root:x:0:0:root:/root:/bin/ash >etc/passwd && echo root:x:0: >etc/group
      # OpenWrt has libraries of these names, built for musl. To load one is fatal.
      for library in lib/libc.so lib/libgcc_s.so.1 lib/libsetlbf.so usr/lib/libz.so.1 \
          usr/lib/libstdc++.so.6; do
        echo 'not for glibc' >$library
      done
      """;

  private final Host host;
  private final Path root;

  BusyboxRoot(Host host) {
    this.host = host;
    root = host.lab().newPath("root");
    Path standIns = Lab.checkout().resolve("itests/lab/src/test/openwrt");
    host.run("sh", "-c", MAKE, "sh", "" + root, "" + BuiltPackages.tool("busybox"), "" + standIns);
  }

  /** The place outside of a path inside. */
  Path path(String inside) {
    return root.resolve(inside.substring(1));
  }

  String read(String inside) {
    return Files.exists(path(inside)) ? Unchecked.get(() -> Files.readString(path(inside))) : "";
  }

  void write(String inside, String text) {
    Unchecked.get(() -> Files.createDirectories(path(inside).getParent()));
    Unchecked.get(() -> Files.writeString(path(inside), text));
  }

  /** Unpacks an ipk with busybox, and leaves its scripts in /tmp/ipk. */
  void unpack(Path ipk) {
    Unchecked.get(() -> Files.copy(ipk, path("/tmp/package.ipk")));
    sh(
        """
        mkdir /tmp/ipk && cd /tmp/ipk && tar -xzf ../package.ipk &&
        tar -xzf control.tar.gz && tar -xzf data.tar.gz -C /
        """);
  }

  void unpackOverlay(Path overlay) {
    Unchecked.get(() -> Files.copy(overlay, path("/tmp/overlay.tar.gz")));
    sh("tar -xzf /tmp/overlay.tar.gz -C /");
  }

  /** Puts qemu before the one foreign program, as the kernel would with a binfmt handler. */
  void emulate(String arch) {
    if (!arch.equals(MACHINE)) {
      Path qemu = BuiltPackages.tool("qemu-" + arch.replace("armhf", "arm"));
      Unchecked.get(() -> Files.copy(qemu, path("/bin/qemu")));
      // By default qemu has no room for the signal with which Java ends a blocked call.
      sh(
          """
          cd /usr/lib/lanspan/runtime/bin && mv lanspan foreign &&
          printf '#!/bin/sh\\nexec /bin/qemu -t "32 36 2,60 40 5" %s/foreign "$@"\\n' "$PWD" >lanspan &&
          chmod 755 lanspan /bin/qemu
          """);
    }
  }

  /** Runs a script that must succeed, as root under ash. */
  String sh(String script) {
    return host.run(command(List.of(), List.of("/bin/sh", "-c", script)));
  }

  Host.Result attempt(String script) {
    return host.attempt(command(List.of(), List.of("/bin/sh", "-c", script)));
  }

  /** What the init script gave procd. */
  List<String> parameter(String instance, String name) {
    return read("/tmp/procd/" + instance + "/" + name).lines().toList();
  }

  /** Starts an instance as procd does, down to the library that it preloads to read the output. */
  Program start(String instance) {
    List<String> line = new ArrayList<>(List.of("/bin/env", "LD_PRELOAD=/lib/libsetlbf.so"));
    line.addAll(parameter(instance, "env"));
    line.addAll(parameter(instance, "command"));
    List<String> user =
        parameter(instance, "user").stream()
            .map(name -> "--userspec=" + sh("echo $(id -u %1$s):$(id -g %1$s)".formatted(name)))
            .map(String::strip)
            .toList();
    Program program = host.start(instance, command(user, line));
    write("/tmp/procd/" + instance + ".pid", program.pid() + "\n");
    return program;
  }

  /** Fires the trigger that the init script set for an event. */
  void fire(String event) {
    String trigger =
        read("/tmp/procd/triggers")
            .lines()
            .filter(t -> t.startsWith(event))
            .findAny()
            .orElseThrow();
    sh(trigger.substring(event.length()));
  }

  private String[] command(List<String> options, List<String> inside) {
    List<String> line = new ArrayList<>(List.of("env", "-i", "PATH=" + Prerequisites.PATH));
    line.add("chroot");
    line.addAll(options);
    line.add(root.toString());
    line.addAll(inside);
    return line.toArray(String[]::new);
  }
}
