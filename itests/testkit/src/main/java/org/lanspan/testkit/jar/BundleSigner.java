package org.lanspan.testkit.jar;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.zip.ZipFile;
import jdk.security.jarsigner.JarSigner;
import org.lanspan.testkit.TestIdentity;

/** A signing key and its certificate, which signs bundles as the JDK's jarsigner does. */
public record BundleSigner(Path folder, JarSigner signer, Path certificate) {
  public static BundleSigner make(String name, Path folder)
      throws IOException, GeneralSecurityException, InterruptedException {
    TestIdentity identity = TestIdentity.make(name, folder);
    String pem =
        "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
            .formatted(Base64.getMimeEncoder().encodeToString(identity.certificate().getEncoded()));
    JarSigner signer =
        new JarSigner.Builder(
                identity.credentials().key(),
                CertificateFactory.getInstance("X.509")
                    .generateCertPath(identity.credentials().chain()))
            .signerName(name)
            .build();
    return new BundleSigner(
        folder, signer, Files.writeString(folder.resolve(name + ".crt"), pem, UTF_8));
  }

  /** Writes the signed jar to a new file in the folder. */
  public Path sign(JarBuilder draft) throws IOException {
    Path unsigned = draft.writeIn(folder);
    Path signed = unsigned.resolveSibling("signed-" + unsigned.getFileName());
    try (ZipFile in = new ZipFile(unsigned.toFile());
        OutputStream out = Files.newOutputStream(signed)) {
      signer.sign(in, out);
    }
    Files.delete(unsigned);
    return signed;
  }
}
