package hps.internal.runtime.serve;

import hps.error.BadInputException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** Where the service listens, and whom it answers. */
public final class Access {
  private static final Pattern TOKEN = Pattern.compile("[!-~]{16,1024}");
  private static final String BEARER = "bearer ";

  /** Never looked up: a web page's own name can be made to resolve to loopback. */
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)])(:\\d+)?");

  private final InetAddress address;
  private final byte @Nullable [] token;

  /** Refuses an address other than loopback unless there is a token. */
  public Access(String host, @Nullable String token) {
    try {
      address = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "--host " + host + ": no such host; give an address of this machine", e);
    }
    if (token == null && !address.isLoopbackAddress()) {
      throw new BadInputException(
          "--host "
              + host
              + " is not loopback, so it needs a token; put one in HPS_TOKEN, or in a file named by"
              + " --token-file");
    }
    if (token != null && !TOKEN.matcher(token).matches()) {
      throw new BadInputException(
          "the token must be 16 to 1024 ASCII characters without spaces; 'openssl rand -hex 32'"
              + " makes one");
    }
    this.token = token == null ? null : token.getBytes(StandardCharsets.UTF_8);
  }

  String address() {
    return address.getHostAddress();
  }

  void check(Route route, HttpFields headers) {
    if (token == null) {
      refuseWebPages(headers);
    } else if (route != Route.HEALTH && !carriesToken(headers.get(HttpHeader.AUTHORIZATION))) {
      throw new HttpFailure(
          HttpStatus.UNAUTHORIZED_401,
          "the token is missing or wrong; send the header 'Authorization: Bearer TOKEN'");
    }
  }

  private boolean carriesToken(@Nullable String authorization) {
    // The comparison's time depends only on the length of its first argument.
    return authorization != null
        && authorization.toLowerCase(Locale.ROOT).startsWith(BEARER)
        && MessageDigest.isEqual(
            authorization.substring(BEARER.length()).strip().getBytes(StandardCharsets.UTF_8),
            token);
  }

  private static void refuseWebPages(HttpFields headers) {
    String host = headers.get(HttpHeader.HOST);
    String origin = headers.get(HttpHeader.ORIGIN);
    if (host == null || !LOOPBACK_HOST.matcher(host).matches()) {
      throw new HttpFailure(
          HttpStatus.FORBIDDEN_403,
          "without a token, the Host header must be localhost or a loopback address; use one of"
              + " those, or start the service with a token");
    }
    if (origin != null && !origin.equalsIgnoreCase("http://" + host)) {
      throw new HttpFailure(
          HttpStatus.FORBIDDEN_403,
          "without a token, requests from web pages are refused; send no Origin header, or start"
              + " the service with a token");
    }
  }
}
