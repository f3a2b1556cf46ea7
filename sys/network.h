/* The addresses of stream sockets, and connecting to them. */
#pragma once

#include <netdb.h>
#include <netinet/in.h>
#include <sys/un.h>

#include "core/error.h"

struct tcp_address {
    char host[256]; /* empty for loopback */
    char port[8];
};

/* Reads [HOST:]PORT, where an IPv6 address may have brackets. It looks nothing up. */
bool tcp_address_parse(const char *text, struct tcp_address *address, struct error *error);

/* Looks the host up, which may block. Returns a list for freeaddrinfo(), or NULL. With no host, the list has the
 * loopback address of each family. */
struct addrinfo *tcp_address_resolve(const struct tcp_address *address, struct error *error);

struct plain_places {
    struct addrinfo list[2];
    struct sockaddr_in ipv4;
    struct sockaddr_in6 ipv6;
};

/* If the address has no host, or an IPv4 number, this makes the same list in `places` with no look-up. That keeps some
 * 100 kB of the C library out of memory. */
bool tcp_address_is_plain(const struct tcp_address *address, struct plain_places *places);

bool unix_address_fill(struct sockaddr_un *address, const char *path, struct error *error);

/* Connects to [HOST:]PORT, to an abstract Unix socket if the address starts with '@', or to a Unix socket's file if it
 * has a '/'. It waits for up to five seconds for each of a host's addresses. Returns a socket that does not block, or
 * -1 with an error that gives the cause alone. */
int network_connect(const char *address, struct error *error);

/* Has the kernel end a TCP connection whose peer has been silent for half a minute, as one is that lost its power. Left
 * to itself, the kernel takes two hours. It does nothing to a Unix socket. */
void network_notice_dead_peer(int fd);
