;; Finds the plain strings of a JSON array, sixteen bytes a step. A plain string is ASCII without escapes.
;; scripts/wasm.mjs assembles this, and simd-scan.ts calls it.
(module
  (memory (export "memory") 2)

  ;; The text lies at address 0. It begins just after an element, and ends with a zero byte, which stops every loop here.
  ;; For each plain string that follows in a row, the offsets of its first character and of its closing quote go to the
  ;; arrays at $starts and $ends, with $base added. The result is their number.
  (func (export "scan") (param $base i32) (param $starts i32) (param $ends i32) (result i32)
    (local $at i32)
    (local $byte i32)
    (local $bytes v128)
    ;; A bit for each of $bytes that does not stand for itself.
    (local $special i32)
    ;; The offset of the next entry in the two arrays.
    (local $entry i32)

    (block $done
      (loop $element
        (br_if $done (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x2c (; comma ;))))

        (loop $whiteSpace
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (local.set $byte (i32.load8_u (local.get $at)))
          (if (i32.ne (local.get $byte) (i32.const 0x22 (; quote ;)))
            (then
              (br_if $whiteSpace (i32.eq (local.get $byte) (i32.const 0x20)))
              (br_if $whiteSpace (i32.eq (local.get $byte) (i32.const 0x0a)))
              (br_if $whiteSpace (i32.eq (local.get $byte) (i32.const 0x0d)))
              (br_if $whiteSpace (i32.eq (local.get $byte) (i32.const 0x09)))
              (br $done))))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (i32.store (i32.add (local.get $starts) (local.get $entry)) (i32.add (local.get $base) (local.get $at)))

        (loop $characters
          (local.set $bytes (v128.load (local.get $at)))
          (local.set $special
            (i8x16.bitmask
              (v128.or
                ;; Taken as signed, a byte that is not ASCII is below the blank too, as a control character is.
                (i8x16.lt_s (local.get $bytes) (i8x16.splat (i32.const 0x20)))
                (v128.or
                  (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x22 (; quote ;))))
                  (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x5c (; backslash ;))))))))
          (if (i32.eqz (local.get $special))
            (then
              (local.set $at (i32.add (local.get $at) (i32.const 16)))
              (br $characters))))
        (local.set $at (i32.add (local.get $at) (i32.ctz (local.get $special))))
        (br_if $done (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x22 (; quote ;))))
        (i32.store (i32.add (local.get $ends) (local.get $entry)) (i32.add (local.get $base) (local.get $at)))

        (local.set $entry (i32.add (local.get $entry) (i32.const 4)))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (br $element)))
    (i32.div_u (local.get $entry) (i32.const 4))))
