#include "sys/network.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

enum { CONNECT_SECONDS = 5 };
enum { IDLE_SECONDS = 15, PROBE_SECONDS = 5, PROBES = 3 };

static bool read_port(const char *text, struct tcp_address *address) {
    if (!*text || text[strspn(text, "0123456789")])
        return false;
    unsigned long port = strtoul(text, NULL, 10);
    if (port < 1 || port > UINT16_MAX)
        return false;
    snprintf(address->port, sizeof address->port, "%lu", port);
    return true;
}

/* The address may end with the name of an interface, as in fe80::1%eth0. */
static bool is_ipv6(const char *host) {
    char numbers[INET6_ADDRSTRLEN];
    snprintf(numbers, sizeof numbers, "%.*s", (int)strcspn(host, "%"), host);
    return inet_pton(AF_INET6, numbers, &(struct in6_addr){0}) == 1;
}

static bool read_host(const char *text, size_t length, struct tcp_address *address) {
    if (!length || length >= sizeof address->host)
        return false;
    bool has_brackets = length > 2 && text[0] == '[' && text[length - 1] == ']';
    if (has_brackets) {
        memcpy(address->host, text + 1, length - 2);
        return true;
    }
    memcpy(address->host, text, length);
    return !strpbrk(address->host, ":[]") || is_ipv6(address->host);
}

bool tcp_address_parse(const char *text, struct tcp_address *address, struct error *error) {
    *address = (struct tcp_address){0};
    const char *colon = strrchr(text, ':');
    bool has_good_host = !colon || read_host(text, (size_t)(colon - text), address);
    if (has_good_host && read_port(colon ? colon + 1 : text, address))
        return true;
    return error_set(error, "'%.300s' is not [HOST:]PORT, like 13666, 0.0.0.0:13666 or [::1]:13666", text);
}

struct addrinfo *tcp_address_resolve(const struct tcp_address *address, struct error *error) {
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    int status = getaddrinfo(*address->host ? address->host : NULL, address->port, &hints, &found);
    if (status == 0)
        return found;
    error_set_code(error, status == EAI_MEMORY ? ENOMEM : EADDRNOTAVAIL, "%s", gai_strerror(status));
    return NULL;
}

bool tcp_address_is_plain(const struct tcp_address *address, struct plain_places *places) {
    uint16_t port = htons((uint16_t)strtoul(address->port, NULL, 10));
    places->ipv4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = port};
    struct addrinfo ipv4 = {
        .ai_family = AF_INET, .ai_addr = (struct sockaddr *)&places->ipv4, .ai_addrlen = sizeof places->ipv4};
    if (*address->host) {
        places->list[0] = ipv4;
        return inet_pton(AF_INET, address->host, &places->ipv4.sin_addr) == 1;
    }
    places->ipv4.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    places->ipv6 =
        (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = port, .sin6_addr = IN6ADDR_LOOPBACK_INIT};
    places->list[0] = (struct addrinfo){.ai_family = AF_INET6,
                                        .ai_addr = (struct sockaddr *)&places->ipv6,
                                        .ai_addrlen = sizeof places->ipv6,
                                        .ai_next = &places->list[1]};
    places->list[1] = ipv4;
    return true;
}

bool unix_address_fill(struct sockaddr_un *address, const char *path, struct error *error) {
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    if (!*path || strlen(path) >= sizeof address->sun_path)
        return error_set(error, "a socket's path has from 1 to %zu bytes", sizeof address->sun_path - 1);
    strcpy(address->sun_path, path);
    return true;
}

void network_notice_dead_peer(int fd) {
    setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    setsockopt(fd, IPPROTO_TCP, TCP_KEEPIDLE, &(int){IDLE_SECONDS}, sizeof(int));
    setsockopt(fd, IPPROTO_TCP, TCP_KEEPINTVL, &(int){PROBE_SECONDS}, sizeof(int));
    setsockopt(fd, IPPROTO_TCP, TCP_KEEPCNT, &(int){PROBES}, sizeof(int));
    /* The kernel sends no probes while data of ours waits for an acknowledgement, so that wait needs the same limit. */
    int milliseconds = (IDLE_SECONDS + PROBES * PROBE_SECONDS) * 1000;
    setsockopt(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &milliseconds, sizeof milliseconds);
}

static int connect_to(const struct sockaddr *address, socklen_t size, struct error *error) {
    int fd = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0) {
        error_from_errno(error, errno);
        return -1;
    }
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){CONNECT_SECONDS, 0}, sizeof(struct timeval));
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    network_notice_dead_peer(fd);
    if (connect(fd, address, size) == 0 && fcntl(fd, F_SETFL, O_NONBLOCK) == 0)
        return fd;
    /* A connect() that runs into SO_SNDTIMEO says that it is still in progress. */
    error_from_errno(error, errno == EINPROGRESS ? ETIMEDOUT : errno);
    close(fd);
    return -1;
}

static int connect_unix(const char *path, struct error *error) {
    struct sockaddr_un address;
    if (!unix_address_fill(&address, path, error))
        return -1;
    if (*path != '@')
        return connect_to((const struct sockaddr *)&address, sizeof address, error);
    /* An abstract name starts with a NUL, and every byte up to the address's size counts. */
    *address.sun_path = '\0';
    size_t size = offsetof(struct sockaddr_un, sun_path) + strlen(path);
    return connect_to((const struct sockaddr *)&address, (socklen_t)size, error);
}

static int connect_tcp(const char *text, struct error *error) {
    struct tcp_address address;
    if (!tcp_address_parse(text, &address, error))
        return -1;
    struct addrinfo *found = tcp_address_resolve(&address, error);
    if (!found)
        return -1;
    int fd = -1;
    for (const struct addrinfo *at = found; at && fd < 0; at = at->ai_next)
        fd = connect_to(at->ai_addr, at->ai_addrlen, error);
    freeaddrinfo(found);
    return fd;
}

int network_connect(const char *address, struct error *error) {
    bool is_unix = *address == '@' || strchr(address, '/');
    return is_unix ? connect_unix(address, error) : connect_tcp(address, error);
}
