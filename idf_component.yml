description: Offline pronunciation scoring in fixed point
license: Apache-2.0
