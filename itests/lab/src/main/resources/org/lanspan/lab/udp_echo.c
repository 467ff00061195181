/* The least that a DNS server can do: send each query back, marked as a response. */
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
  struct sockaddr_in address = {.sin_family = AF_INET};
  int udp = socket(AF_INET, SOCK_DGRAM, 0);
  if (count != 3 || !inet_aton(arguments[1], &address.sin_addr)) {
    fputs("usage: udp_echo ADDRESS PORT\n", stderr);
    return 2;
  }
  address.sin_port = htons(atoi(arguments[2]));
  if (bind(udp, (struct sockaddr *)&address, sizeof address)) {
    perror("bind");
    return 1;
  }
  fputs("bound\n", stderr);
  for (;;) {
    unsigned char message[4096];
    socklen_t size = sizeof address;
    ssize_t length = recvfrom(udp, message, sizeof message, 0, (struct sockaddr *)&address, &size);
    if (length > 2) {
      message[2] |= 0x80;
      sendto(udp, message, length, 0, (struct sockaddr *)&address, size);
    }
  }
}
