# Stands in for the few of OpenWrt's functions that the package calls.

user_exists() { grep -q "^$1:" /etc/passwd; }
user_add() { echo "$1:x:${2:-32768}:$3:$1:/var/run/$1:/bin/false" >>/etc/passwd; }
group_add_next() { echo "$1:x:32769:" >>/etc/group && echo 32769; }

# A network is a file in /tmp/netifd.
config_load() { [ "$1" = network ]; }
config_foreach() { for section in /tmp/netifd/*; do "$1" "${section##*/}"; done; }

default_postinst() { /etc/init.d/lanspan enable && /etc/init.d/lanspan start; }
default_prerm() { /etc/init.d/lanspan disable && /etc/init.d/lanspan stop; }
