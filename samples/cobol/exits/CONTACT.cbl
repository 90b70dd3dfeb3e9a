      * A package's description must have a line "Contact: NAME".
      * The exit keeps each user's last contact in the variable pool,
      * and adds it to a description that has none.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. CONTACT.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  WS-LINE.
           03  WS-LABEL            PIC X(9)   VALUE 'Contact: '.
           03  WS-CONTACT          PIC X(63)  VALUE SPACES.
       01  WS-BLOCK                USAGE POINTER.
       01  WS-HEAP                 PIC S9(9)  COMP VALUE 0.
       01  WS-SIZE                 PIC S9(9)  COMP.
       01  WS-FEEDBACK             PIC X(12).
       01  WS-VP.
           03  WS-VP-FUNCTION      PIC X(4).
           03  WS-VP-MSGAREA       PIC X(128).
           03  WS-VP-CONTEXT       PIC S9(8)  COMP VALUE 0.
           03  WS-VP-VARNAME       PIC X(16)  VALUE 'LastContact'.
           03  WS-VP-VARLEN        PIC S9(4)  VALUE 63.
       LINKAGE SECTION.
           COPY CMNCXPCR.
       PROCEDURE DIVISION USING PCRT.
       MAIN-LINE.
           PERFORM FIND-CONTACT
           IF WS-CONTACT NOT = SPACES
               PERFORM SAVE-CONTACT
           ELSE
               PERFORM LOAD-CONTACT
               IF WS-CONTACT = SPACES
                   MOVE 'NO' TO PCRTGO
                   MOVE 'Contact needed' TO PCRTSHRT
                   MOVE 'Add a line "Contact: NAME" to the description.'
                     TO PCRTLONG
               ELSE
                   PERFORM ADD-LINE
               END-IF
           END-IF
      * The last CALL's return code would otherwise fail the exit.
           MOVE 0 TO RETURN-CODE
           GOBACK.

      * Takes the last contact, and leaves PCRTVB1 at the last block.
       FIND-CONTACT.
           SET WS-BLOCK TO PCRTVB1P
           PERFORM UNTIL WS-BLOCK = NULL
               SET ADDRESS OF PCRTVB1 TO WS-BLOCK
               IF PCRTPDSC(1:9) = WS-LABEL
                   MOVE PCRTPDSC(10:) TO WS-CONTACT
               END-IF
               SET WS-BLOCK TO PTR-NEXT-PCRTVB1
           END-PERFORM.

       SAVE-CONTACT.
           MOVE 'DEF' TO WS-VP-FUNCTION
           CALL 'CMNLPOOL' USING WS-VP-FUNCTION WS-VP-MSGAREA
               WS-VP-CONTEXT PCRTUSER WS-VP-VARNAME WS-VP-VARLEN
           MOVE 'PUT' TO WS-VP-FUNCTION
           CALL 'CMNLPOOL' USING WS-VP-FUNCTION WS-VP-MSGAREA
               WS-VP-CONTEXT PCRTUSER WS-VP-VARNAME WS-CONTACT.

       LOAD-CONTACT.
           MOVE 'GET' TO WS-VP-FUNCTION
           CALL 'CMNLPOOL' USING WS-VP-FUNCTION WS-VP-MSGAREA
               WS-VP-CONTEXT PCRTUSER WS-VP-VARNAME WS-CONTACT.

       ADD-LINE.
           MOVE LENGTH OF PCRTVB1 TO WS-SIZE
           CALL 'CEEGTST' USING WS-HEAP WS-SIZE WS-BLOCK WS-FEEDBACK
           IF PCRTVB1P = NULL
               SET PCRTVB1P TO WS-BLOCK
           ELSE
               SET PTR-NEXT-PCRTVB1 TO WS-BLOCK
           END-IF
           SET ADDRESS OF PCRTVB1 TO WS-BLOCK
           MOVE WS-LINE TO PCRTPDSC
           SET PTR-NEXT-PCRTVB1 TO NULL
           MOVE 'YES' TO PCRTCHNG.
