package org.lanspan.lab.relay;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import org.lanspan.lab.Lab;
import org.lanspan.testkit.TestIdentity;

/** A new identity in PEM: its certificate for Lanspan to trust, and with its key for OpenSSL. */
public record PemIdentity(Path certificate, Path withKey) {
  public static PemIdentity make(Lab lab, String name) throws Exception {
    TestIdentity identity = TestIdentity.make(name, Files.createDirectory(lab.newPath(name)));
    String certificate = pem("CERTIFICATE", identity.certificate().getEncoded());
    String key = pem("PRIVATE KEY", identity.credentials().key().getEncoded());
    return new PemIdentity(
        lab.write(name + ".crt", certificate), lab.write(name + ".pem", certificate + key));
  }

  private static String pem(String label, byte[] der) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(label, Base64.getMimeEncoder().encodeToString(der));
  }
}
