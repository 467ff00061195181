# Stands in for OpenWrt's questions to netifd. A network's file holds its device, if it has one.

network_get_device() { read -r "$1" <"/tmp/netifd/$2"; }
network_get_physdev() { false; }
