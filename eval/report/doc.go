// Package report presents the results of a sweep: as a table for the terminal,
// as CSV and Markdown, and as a page with plots that needs no network. Names
// that come from users' files stay plain text in each of them.
package report
