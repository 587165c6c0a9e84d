// Package catchup puts robots that were delayed back on their plan.
//
// Robots pass each cell in the planned order even if they are late. So it is safe for those who are
// furthest behind to go on alone, and for each other robot to join in when they have caught up with it.
package catchup
