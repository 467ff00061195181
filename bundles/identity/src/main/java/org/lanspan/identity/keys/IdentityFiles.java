package org.lanspan.identity.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.stream.Identity;
import org.lanspan.crypto.DurableFiles;
import org.lanspan.crypto.Pem;
import org.lanspan.crypto.SelfSigned;
import org.lanspan.wire.Names;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Loads the TLS certificate and key from the operator's files, or makes a self-signed pair in the
 * state folder. Any thread may ask.
 */
public final class IdentityFiles implements Identity {
  private static final String SELF_SIGNED_FILE = "tls.pem";
  private static final String FORMAT = "lanspan-identity 1";
  private static final Logger LOG = LoggerFactory.getLogger(IdentityFiles.class);

  private final Consumer<String> onProblem;
  private volatile IdentitySettings settings;
  private volatile @Nullable Credentials loaded;
  private volatile String problem = "";
  private List<Pem> loadedFrom = List.of();

  /** Each new problem goes to {@code onProblem} once. */
  public IdentityFiles(IdentitySettings settings, Consumer<String> onProblem) {
    this.onProblem = onProblem;
    this.settings = settings;
  }

  public void configure(IdentitySettings next) {
    settings = next;
  }

  IdentitySettings settings() {
    return settings;
  }

  /** A renewal writes two files, so while they are unusable the last good credentials stay. */
  @Override
  public synchronized Credentials credentials() throws IOException {
    Credentials before = loaded;
    try {
      Credentials now = load(before);
      loaded = now;
      problem = "";
      return now;
    } catch (IOException e) {
      String cause = e.getMessage() + (before == null ? "" : "; the last good identity stays");
      if (!cause.equals(problem)) {
        problem = cause;
        onProblem.accept(cause);
      }
      if (before == null) {
        throw e;
      }
      return before;
    }
  }

  /** Whether anybody has asked for credentials. */
  public boolean inUse() {
    return loaded != null || !problem.isEmpty();
  }

  /** As of the last reading. It does not block. */
  public StatusItem status(Instant now) {
    StatusItem.Builder item = StatusItem.of("server", "identity");
    Credentials current = loaded;
    if (current != null) {
      X509Certificate certificate = current.chain().get(0);
      Instant expiry = certificate.getNotAfter().toInstant();
      item.fact("subject", certificate.getSubjectX500Principal().getName());
      item.fact("expires", expiry.toString());
      if (now.isAfter(expiry)) {
        item.problem("the TLS certificate expired at " + expiry + "; renew it");
      }
    }
    String cause = problem;
    return (cause.isEmpty() ? item : item.problem(cause)).build();
  }

  /** Contents are compared, not dates: a router's clock jumps, and the files are small. */
  private Credentials load(@Nullable Credentials before) throws IOException {
    List<Pem> files = read(settings);
    if (before != null && files.equals(loadedFrom)) {
      return before;
    }
    List<X509Certificate> chain = files.get(0).certificates();
    Credentials fresh = new Credentials(files.get(1).privateKey(chain.get(0)), chain);
    loadedFrom = files;
    if (before != null) {
      LOG.info("the TLS identity is now {}", fresh);
    }
    return fresh;
  }

  /** The certificate's file and the key's. */
  private static List<Pem> read(IdentitySettings from) throws IOException {
    Pem certificate =
        from.certificate().isEmpty() ? selfSigned(from) : Pem.read(Path.of(from.certificate()));
    boolean together = from.certificate().isEmpty() || from.privateKey().isEmpty();
    return List.of(certificate, together ? certificate : Pem.read(Path.of(from.privateKey())));
  }

  /** A file that cannot be read is never replaced: others may have pinned its key. */
  private static Pem selfSigned(IdentitySettings from) throws IOException {
    Path file = from.stateFolder().resolve(SELF_SIGNED_FILE);
    if (Files.notExists(file)) {
      try {
        String text = FORMAT + "\n" + SelfSigned.forHost(Names.text(from.hostname()));
        DurableFiles.createIfAbsent(file, text.getBytes(US_ASCII));
      } catch (GeneralSecurityException | IOException e) {
        throw new IOException("cannot make " + file + ": " + e, e);
      }
    }
    Pem pem = Pem.read(file);
    if (!pem.preamble().equals(FORMAT)) {
      throw new IOException(
          file + " is damaged or from a newer version: restore it, or remove it to get a new key");
    }
    return pem;
  }
}
