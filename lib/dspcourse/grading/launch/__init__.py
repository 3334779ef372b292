"""Start kernels, in a sandbox if possible, and talk to them."""
