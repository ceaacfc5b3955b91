"""The machinery of `fit`: trial scenarios, a pool of their routes, and bisection over them."""
