#!/bin/sh
# Stands in for the solve command under a script that runs it with --json, and
# appends each plan to the file $PLANS. $SOLVE is the command.
plan=$("${SOLVE:?names the solve command}" "$@")
status=$?
if [ -n "$plan" ]; then
	printf '%s\n' "$plan" >>"${PLANS:?names the file for the plans}" || exit 1
	printf '%s\n' "$plan"
fi
exit $status
