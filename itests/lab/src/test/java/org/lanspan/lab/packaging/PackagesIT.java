package org.lanspan.lab.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Program;
import org.lanspan.lab.programs.Avahi;

/** What {@code target-images/build} writes. */
@LabTest
@Tag("alone")
class PackagesIT {
  @Test
  void anotherBuildGivesTheSameBytes(Lab lab) throws IOException {
    BuiltPackages.ipk(BusyboxRoot.MACHINE);
    Path again = lab.newPath("again");
    String elsewhere = "umask 077 && cd / && export TZ=Asia/Tokyo LC_ALL=C";

    BuiltPackages.build(again, elsewhere, BusyboxRoot.MACHINE, "gateway");

    assertThat(Files.readAllLines(again.resolve("SHA256SUMS")))
        .hasSize(7)
        .isSubsetOf(Files.readAllLines(BuiltPackages.TARGET.resolve("SHA256SUMS")));
    BuiltPackages.output("sh", "-c", "cd \"$0\" && sha256sum -c SHA256SUMS", again.toString());
  }

  @Test
  void theBillOfMaterialsHasEveryJarAndTheRuntime(Lab lab) {
    BusyboxRoot root = new BusyboxRoot(lab.host("gateway"));
    root.unpack(BuiltPackages.ipk(BusyboxRoot.MACHINE));
    List<JsonObject> components =
        JsonParser.parseString(root.read("/usr/lib/lanspan/sbom.cdx.json"))
            .getAsJsonObject()
            .getAsJsonArray("components")
            .asList()
            .stream()
            .map(JsonElement::getAsJsonObject)
            .toList();

    assertThat(root.sh("find /usr -name '*.jar' -exec sha256sum {} + | cut -c1-64").lines())
        .isNotEmpty()
        .allSatisfy(hash -> assertThat(components.toString()).contains(hash));
    assertThat(components)
        .allSatisfy(component -> assertThat(component.keySet()).contains("version", "licenses"))
        .map(component -> component.get("name").getAsString())
        .contains("dnsjava", "openjdk-17-jdk-headless", "libc6", "libstdc++6", "zlib1g");
    assertThat(root.sh("tar -tzf /usr/lib/lanspan/runtime/licences.tar.gz"))
        .contains("java.base/LICENSE", "LGPL-2.1", "SOURCES");
  }

  @Test
  void eachWorkOfAnotherComesWithItsNotice(Lab lab) {
    BusyboxRoot root = new BusyboxRoot(lab.host("gateway"));
    root.unpackOverlay(BuiltPackages.of("nojre", "gateway", "nojre.overlay.tar.gz"));
    String folder = "/usr/lib/lanspan/";

    assertThat(root.sh("grep -oE '^(lib|bundles)/[^ ]+' " + folder + "NOTICE").lines())
        .filteredOn(
            jar ->
                !BuiltPackages.output("unzip", "-Z1", root.path(folder + jar).toString())
                    .contains("META-INF/LICENSE"))
        .as("the jars whose makers left the licence out")
        .containsExactly("lib/kxml2.jar");
    assertThat(root.sh("cat " + folder + "NOTICE")).containsPattern("kXML 2 +Stefan Haustein");
  }

  @Test
  void theDebRunsWithTheCommandOfItsUnit(Lab lab) {
    HomeNetwork home = HomeNetwork.in(lab);
    Host gateway = home.gateway();
    // The host's own view of these folders, which ends with it.
    for (String folder : List.of("/etc", "/usr", "/var")) {
      String layer = lab.newPath("layer").toString();
      String options = "lowerdir=%s,upperdir=%2$s/upper,workdir=%2$s/work".formatted(folder, layer);
      gateway.run("mount", "--mkdir", "-t", "tmpfs", "tmpfs", layer);
      gateway.run("mkdir", layer + "/upper", layer + "/work");
      gateway.run("mount", "-t", "overlay", "-o", options, "overlay", folder);
    }
    Path deb = BuiltPackages.of("nojre", "proxy", "all.deb");
    gateway.run("dpkg", "--log=/dev/null", "--install", deb.toString());
    String unit = "/lib/systemd/system/lanspan.service";
    assertThat(gateway.attempt("systemd-analyze", "verify", unit).errors())
        .doesNotContain("lanspan");
    gateway.run("test", "-e", "/etc/systemd/system/multi-user.target.wants/lanspan.service");

    Path configuration = lab.write("lanspan.conf", HomeNetwork.CONFIGURATION);
    gateway.run("install", "-m644", configuration.toString(), "/etc/lanspan/lanspan.conf");
    String asSystemdWould =
        """
        value() { sed -n "s/^$1=//p" "$0"; }
        install -d -o "$(value User)" "/var/lib/$(value StateDirectory)"
        exec setpriv --reuid "$(value User)" --regid "$(value Group)" --clear-groups \
          --pdeathsig KILL env -i PATH=/usr/bin $(value Environment) $(value ExecStart)
        """;
    Program service =
        gateway.start("lanspan", "sh", "-c", asSystemdWould, unit).awaitLog("lanspan: ready");
    Avahi.start(home.iot().host("laser", 20));

    assertThat(home.dig().lookup("laser.iot.home.arpa", "A")).containsExactly("192.168.2.20");
    assertThat(gateway.run("lanspan", "reload")).contains("no change");
    service.stop();
    gateway.run("dpkg", "--log=/dev/null", "--purge", "lanspan");
    assertThat(gateway.run("find", "/etc", "/var/lib", "-maxdepth", "4", "-name", "lanspan*"))
        .isEmpty();
  }

  @Test
  void shellcheckFindsNothing() {
    List<String> scripts = BuiltPackages.scripts();

    assertThat(scripts).anyMatch(script -> script.endsWith("init.d/lanspan"));
    assertThat(
            BuiltPackages.output(
                Stream.concat(Stream.of("shellcheck", "-x"), scripts.stream())
                    .toArray(String[]::new)))
        .isEmpty();
  }
}
