# Many files at once: order, equal results, and workers that die or take too long.
source "$(dirname "$0")/common.sh"

for k in 1 2 3 4 5; do
    awk -v k=$k 'BEGIN { print k; for (p = 0; p < k; p++) { print "2 2"; for (n = 0; n < 9; n++) print n % 3 + 2 * p, int(n / 3), n % 2 } }' >$k.bpt
done
loft mesh ?.bpt -o one --format stl --jobs 1 >one.txt
loft mesh ?.bpt -o many --format stl --jobs 3 >many.txt
diff -r one many
diff <(sed s/one/many/ one.txt) many.txt
[ "$(cut -c1 many.txt | xargs)" = "1 2 3 4 5 5" ]
exits 0 "2 converted" loft mesh 1.bpt /dev/stdin -o piped --format obj <2.bpt
exits 2 "--jobs" loft mesh 1.bpt -o x.stl --jobs 0
exits 1 "no device 99" loft mesh ?.bpt -o none --format stl --device 99

# Nothing ever writes to this pipe, so its worker waits until it is ended.
mkfifo stuck.bpt
loft mesh 1.bpt stuck.bpt 2.bpt -o late --format stl --jobs 1 --timeout 6 --json >late.json && fail "no timeout"
jq -e '[.files[].status] == ["ok", "failed", "ok"] and (.files[1].error | test("timeout of 6 s"))' late.json >/dev/null
[ "$(ls -A late | xargs)" = "1.stl 2.stl" ]

loft mesh 1.bpt stuck.bpt 2.bpt -o died --format stl --jobs 1 --json >died.json &
command=$!
exec 3>stuck.bpt # this returns once the worker has opened it
pkill -KILL -P $command
exec 3>&-
wait $command && fail "no failure"
jq -e '[.files[].status] == ["ok", "failed", "ok"] and (.files[1].error | test("died"))' died.json >/dev/null

# A worker ends with the command, however that ends.
for signal in TERM KILL; do
    loft mesh stuck.bpt 1.bpt -o orphan --format stl --jobs 1 >/dev/null &
    command=$!
    eventually pgrep -P $command >worker
    sleep 0.5
    kill -$signal $command
    has_ended() { [[ $(ps -o stat= -p "$(cat worker)") != [^Z]* ]]; }
    LOFT_TEST_PATIENCE=100 eventually has_ended
done
