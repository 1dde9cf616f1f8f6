# STEP as people have it: compressed, in several files, and with tessellated bodies.
source "$(dirname "$0")/common.sh"

# Both readers must give it.
area() {
    local by_loft
    by_loft=$(loft info "$1" --json --reader loft | jq .area)
    holds "($(loft info "$1" --json --reader occt | jq .area) / $by_loft - 1)^2 < 1e-5"
    echo "$by_loft"
}
make-part part.step >/dev/null
whole=$(area part.step)

gzip -c part.step >gzip.stpZ
(head -c 900 part.step | gzip && tail -c +901 part.step | gzip) >streams.stpZ
echo notes >readme.txt
zip -q zip.stpZ readme.txt part.step
zip -q0 stored.stpZ part.step
zip -qfz wide.stpZ part.step
for file in *.stpZ; do [ "$(area "$file")" = "$whole" ]; done

head -c 2000 gzip.stpZ >short.gz
head -c 2000 zip.stpZ >short.zip
sed 's/CARTESIAN_POINT/CARTESIAN_JOINT/' stored.stpZ >changed.zip
zip -qP secret locked.zip part.step
gzip -c readme.txt >text.gz
exits 1 "cut short" loft info short.gz
exits 1 "cut short" loft info short.zip
exits 1 "checksum" loft info changed.zip
exits 1 "encrypted" loft info locked.zip
exits 1 "compressed" loft info text.gz
cp part.step second.step
zip -q two.zip part.step second.step
exits 3 "not second.step" loft info two.zip
head -c 32M /dev/zero | gzip >zeros.gz
(cat gzip.stpZ && for _ in $(seq 40); do cat zeros.gz; done) >bomb.gz
exits 1 "limit of 1 GiB" loft info bomb.gz

# with_entities: part.step, with the lines of the input added to its data.
with_entities() {
    cat >added
    sed '/^DATA;/r added' part.step
}

# assembly PART: a product with no shape of its own, which names that file.
assembly() {
    sed -n '1,/^DATA;/p' part.step
    cat <<END
#1=APPLICATION_CONTEXT('');
#2=PRODUCT_CONTEXT('',#1,'');
#3=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#4=(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((#5)) REPRESENTATION_CONTEXT('',''));
#5=(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.));
#6=CARTESIAN_POINT('',(0.,0.,0.));
#7=AXIS2_PLACEMENT_3D('',#6,\$,\$);
#8=DOCUMENT_TYPE('');
END
    local n=0
    for part in "$@"; do
        n=$((n + 1))
        cat <<END
#${n}00=PRODUCT('p$n','p$n','',(#2));
#${n}01=PRODUCT_DEFINITION_FORMATION('','',#${n}00);
#${n}02=PRODUCT_DEFINITION('design','',#${n}01,#3);
#${n}03=PRODUCT_DEFINITION_SHAPE('','',#${n}02);
#${n}04=SHAPE_REPRESENTATION('',(#7),#4);
#${n}05=SHAPE_DEFINITION_REPRESENTATION(#${n}03,#${n}04);
#${n}06=DOCUMENT_FILE('$part','','',#8,'',\$);
#${n}07=APPLIED_DOCUMENT_REFERENCE(#${n}06,'',(#${n}02));
END
    done
    printf 'ENDSEC;\nEND-ISO-10303-21;\n'
}

mkdir parts
cp part.step parts/
assembly part.step >parts/top.step
ln -s parts/top.step link.step
gzip -c parts/top.step >parts/top.stpZ
for path in "$work/parts/top.step" parts/top.step link.step parts/top.stpZ; do
    [ "$(area "$path")" = "$whole" ]
done
[ "$(cd parts && area top.step)" = "$whole" ]
assembly part.step absent.step >parts/lacking.step
exits 3 "part absent.step is missing" loft mesh parts/lacking.step -o lacking.stl
exits 3 '"missing": "its part absent.step' loft mesh parts/lacking.step -o lacking.stl --json
assembly b.step >parts/a.step
assembly a.step >parts/b.step
exits 1 "contains itself" loft info parts/a.step

with_entities >tessellated.step <<'END'
#9001=COORDINATES_LIST('',3,((0.,0.,0.),(1.,0.,0.),(0.,1.,0.)));
#9002=TRIANGULATED_FACE('',#9001,3,((0.,0.,1.)),$,(1,2,3),((1,2,3)));
#9003=TESSELLATED_SHELL('',(#9002),$);
END
exits 3 "#9003 TESSELLATED_SHELL is left out" loft info tessellated.step
exits 3 "tessellated bodies (1) are left out" loft info tessellated.step --reader occt

# Open CASCADE is loaded only for what Loft cannot take.
LD_DEBUG=files loft info part.step 2>libraries >/dev/null
! grep -q TKernel libraries || fail "Open CASCADE was loaded"
make-step small >small.step
cone=$(grep CONICAL_SURFACE small.step | cut -d= -f1)
sed "s/^$cone=/$cone=SURFACE_REPLICA('',#9001,#9002);\n#9002=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#9,#9003,#7,1.,#8);\n#9003=DIRECTION('',(0.,1.,0.));\n#9001=/" small.step >replica.step
exits 3 "SURFACE_REPLICA" loft info replica.step --reader loft
exits 0 "Open CASCADE has read it" loft mesh replica.step -o replica.stl
loft info replica.step --json 2>/dev/null | jq -e '.reader == "occt" and .closed' >/dev/null

# The readers agree on the tree, the placements, the names and the colours.
make-part four.step assembly >/dev/null
make-step spindle >spindle.step
for file in four.step spindle.step "$corpus/step/as1_occt_assembly.stp"; do
    [ ! -e "$file" ] || diff <(list-model loft "$file") <(list-model occt "$file")
done

multifile=$source_dir/../shared/wild/multifile
if [ -d "$multifile" ]; then
    # Open CASCADE takes the wrong half of one face of the part HEAD_BACK.
    for wanted in loft=436718 occt=460240; do
        found=$(loft info "$multifile/s1-c5-214.stp" --json --reader ${wanted%=*} | jq .area)
        holds "($found / ${wanted#*=} - 1)^2 < 1e-4"
    done
else
    echo "left out, for want of ../shared/wild: a real assembly in several files"
fi
