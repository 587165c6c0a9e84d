// Package nn has the policy's layers, as fused Gorgonia ops over vector kernels.
//
// A tensor is a run of blocks. A block holds one Vec for each channel, and its
// 16 lanes are 16 robots, or 16 successive choices of an order. With B blocks
// to a fleet, robot i at time index t is lane i%16 of block t×B + i/16, so time
// index 0 is a prefix of the whole. Lanes beyond the fleet hold finite numbers
// that nothing reads, and their gradient is zero.
//
// For 20 robots, so that B is 2:
//
//	block      0        1         2        3         ...
//	time       0        0         1        1
//	robots     0 - 15   16 - 19   0 - 15   16 - 19
//
// Names follow the equations. A layer maps x to y with weights w, and dx, dy
// and dw are the gradients of the loss with respect to those. A token has d
// channels; q are queries, and kv are keys and values. The local name fleet is B.
//
// Buffers are reused, but a pass reads nothing that an earlier one left in them.
package nn
