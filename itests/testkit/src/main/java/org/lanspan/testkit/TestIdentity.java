package org.lanspan.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.stream.Identity;

/** A new self-signed P-256 identity, made by the JDK's keytool. */
public record TestIdentity(Identity.Credentials credentials) implements Identity {
  private static final String PASSWORD = "unimportant";

  /** Makes one for the host name, leaving a key store in the folder. */
  public static TestIdentity make(String host, Path folder)
      throws IOException, GeneralSecurityException, InterruptedException {
    Path file = folder.resolve(host + ".p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    List<String> command = new ArrayList<>(List.of(keytool, "-keystore", file.toString()));
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-alias", host, "-storepass", PASSWORD));
    // The product makes P-256 keys; newer JDKs would choose P-384.
    command.addAll(List.of("-groupname", "secp256r1"));
    command.addAll(List.of("-dname", "CN=" + host, "-ext", "SAN=dns:" + host));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(output);
    }
    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    return new TestIdentity(
        new Identity.Credentials(
            (PrivateKey) store.getKey(host, PASSWORD.toCharArray()),
            List.of((X509Certificate) store.getCertificate(host))));
  }

  public X509Certificate certificate() {
    return credentials.chain().get(0);
  }
}
