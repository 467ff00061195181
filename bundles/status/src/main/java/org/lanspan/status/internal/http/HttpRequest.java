package org.lanspan.status.internal.http;

import java.util.Map;

/**
 * A parsed HTTP GET or HEAD request.
 *
 * @param path as it was sent, without the query
 * @param query decoded; the first value of each name
 * @param host in lower case, without a port or a final dot; an IPv6 address keeps its brackets
 */
public record HttpRequest(boolean headOnly, String path, Map<String, String> query, String host) {}
