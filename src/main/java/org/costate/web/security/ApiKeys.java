package org.costate.web.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The configured keys, held as digests. */
final class ApiKeys {
  private static final String DIGEST_PREFIX = "sha256:";

  /** Attempts are not rate-limited, so a secret must be too long to guess. */
  private static final int SHORTEST_SECRET = 16;

  /** A key's name is stored as the owner of its jobs, and must fit that column. */
  private static final int LONGEST_NAME = 64;

  private final Map<String, byte[]> digests = new TreeMap<>();

  ApiKeys(Map<String, String> secrets) {
    secrets.forEach(
        (name, secret) -> {
          if (name.isBlank() || name.length() > LONGEST_NAME) {
            throw invalid(name, "needs a name of 1 to " + LONGEST_NAME + " characters");
          }
          byte[] digest = configuredDigest(name, secret.strip());
          Optional<String> twin = ownerOf(digest);
          if (twin.isPresent()) {
            throw invalid(name, "has the same secret as " + twin.get());
          }
          digests.put(name, digest);
        });
  }

  Optional<String> ownerOf(String secret) {
    return ownerOf(sha256(secret));
  }

  /** Compares with every key in full, so that the time taken tells nothing about any of them. */
  private Optional<String> ownerOf(byte[] digest) {
    String owner = null;
    for (Map.Entry<String, byte[]> key : digests.entrySet()) {
      if (MessageDigest.isEqual(key.getValue(), digest)) {
        owner = key.getKey();
      }
    }
    return Optional.ofNullable(owner);
  }

  private static byte[] configuredDigest(String name, String secret) {
    if (secret.startsWith(DIGEST_PREFIX)) {
      String hex = secret.substring(DIGEST_PREFIX.length());
      if (!hex.matches("\\p{XDigit}{64}")) {
        throw invalid(name, "needs 64 hexadecimal digits after " + DIGEST_PREFIX);
      }
      return HexFormat.of().parseHex(hex);
    }
    if (secret.length() < SHORTEST_SECRET || !secret.matches("\\p{Graph}+")) {
      throw invalid(
          name,
          "needs a secret of at least %d ASCII characters without spaces; try: openssl rand -hex 24"
              .formatted(SHORTEST_SECRET));
    }
    return sha256(secret);
  }

  private static IllegalArgumentException invalid(String name, String fault) {
    return new IllegalArgumentException("costate.access.keys." + name + " " + fault);
  }

  private static byte[] sha256(String secret) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(secret.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256.", e);
    }
  }
}
