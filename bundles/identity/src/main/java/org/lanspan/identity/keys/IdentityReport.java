package org.lanspan.identity.keys;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Json;
import org.lanspan.crypto.Pem;
import org.lanspan.crypto.ZoneKey;
import org.xbill.DNS.Name;

/**
 * Prints the TLS certificate and the TLSA and DS records, for {@code lanspan identity}. The
 * launcher uses it too, when no instance is running.
 *
 * @param zones those besides the domain
 */
public record IdentityReport(IdentityFiles files, List<Name> zones) {
  private static final int DEFAULT_TLS_PORT = 853;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  /** Prints the parts asked for, or all that apply, and returns the exit status. */
  public int print(Invocation invocation) {
    boolean signing = files.settings().signing();
    boolean all = List.of("--certificate", "--tlsa", "--ds").stream().noneMatch(invocation::has);
    Json json = new Json();
    List<String> lines = new ArrayList<>();
    try {
      if (all || invocation.has("--certificate")) {
        String pem = Pem.text("CERTIFICATE", certificate().getEncoded());
        json.with("certificate", pem);
        pem.lines().forEach(lines::add);
      }
      if (all || invocation.has("--tlsa")) {
        List<String> tlsa = tlsa();
        json.with("tlsa", tlsa);
        lines.addAll(tlsa);
      }
      if ((all && signing) || invocation.has("--ds")) {
        List<String> ds = ds();
        json.with("ds", ds);
        lines.addAll(ds);
      }
    } catch (IOException | GeneralSecurityException e) {
      invocation.error("lanspan: " + e.getMessage());
      return ControlCommand.FAILED;
    }
    (invocation.json() ? List.of(json.toString()) : lines).forEach(invocation::print);
    if (invocation.has("--ds") && !signing) {
      invocation.error("lanspan: publish a DS only once `option dnssec '1'` is in effect");
    }
    return ControlCommand.DONE;
  }

  private X509Certificate certificate() throws IOException {
    return files.credentials().chain().get(0);
  }

  /** DANE-EE, the key alone, SHA-256: a renewal with the same key keeps it (RFC 7671 §5.1). */
  private List<String> tlsa() throws IOException, GeneralSecurityException {
    byte[] key = certificate().getPublicKey().getEncoded();
    String digest = HEX.formatHex(MessageDigest.getInstance("SHA-256").digest(key));
    IdentitySettings settings = files.settings();
    return (settings.tlsPorts().isEmpty() ? List.of(DEFAULT_TLS_PORT) : settings.tlsPorts())
        .stream()
            .distinct()
            .map(port -> "_" + port + "._tcp." + settings.hostname() + " IN TLSA 3 1 1 " + digest)
            .toList();
  }

  private List<String> ds() throws IOException {
    ZoneKey key = ZoneKey.in(files.settings().stateFolder());
    Set<Name> apexes = new LinkedHashSet<>(List.of(files.settings().domain()));
    apexes.addAll(new TreeSet<>(zones));
    return apexes.stream().map(apex -> apex + " IN DS " + key.ds(apex).rdataToString()).toList();
  }
}
