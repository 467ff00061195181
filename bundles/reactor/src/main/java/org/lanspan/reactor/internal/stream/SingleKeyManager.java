package org.lanspan.reactor.internal.stream;

import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.stream.Identity;

/** Presents the same TLS certificate and key to every peer that can use their kind of key. */
final class SingleKeyManager extends X509ExtendedKeyManager {
  private static final String ALIAS = "identity";

  private final Identity.Credentials credentials;

  SingleKeyManager(Identity.Credentials credentials) {
    this.credentials = credentials;
  }

  @Override
  public @Nullable String chooseEngineServerAlias(
      String type, Principal[] issuers, SSLEngine engine) {
    return aliasFor(type);
  }

  @Override
  public @Nullable String chooseEngineClientAlias(
      String[] types, Principal[] issuers, SSLEngine engine) {
    return aliasFor(types);
  }

  @Override
  public @Nullable String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
    return aliasFor(type);
  }

  @Override
  public @Nullable String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
    return aliasFor(types);
  }

  @Override
  public String @Nullable [] getServerAliases(String type, Principal[] issuers) {
    return aliasFor(type) == null ? null : new String[] {ALIAS};
  }

  @Override
  public String @Nullable [] getClientAliases(String type, Principal[] issuers) {
    return getServerAliases(type, issuers);
  }

  @Override
  public X509Certificate[] getCertificateChain(String alias) {
    return credentials.chain().toArray(X509Certificate[]::new);
  }

  @Override
  public PrivateKey getPrivateKey(String alias) {
    return credentials.key();
  }

  private @Nullable String aliasFor(String... types) {
    return Arrays.asList(types).contains(credentials.key().getAlgorithm()) ? ALIAS : null;
  }
}
